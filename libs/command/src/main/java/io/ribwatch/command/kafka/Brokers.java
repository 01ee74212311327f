package io.ribwatch.command.kafka;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.settings.Environment;
import io.ribwatch.settings.KafkaSecurity;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.CommonClientConfigs;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** @param embedded whether it is a stack's own Kafka, which the environment's TLS and login are not meant for */
public record Brokers(List<Endpoint> servers, boolean embedded) {
    public static final String VARIABLE = "KAFKA_BOOTSTRAP_SERVERS";
    private static final int READ_TIMEOUT_MILLIS = 10_000;

    static Brokers parse(String list, boolean embedded) {
        return new Brokers(
                Stream.of(list.split(",", -1))
                        .map(server -> Endpoint.parse(server.strip().replaceFirst("^\\w+://", "")))
                        .toList(),
                embedded);
    }

    /** What a client is built from. It holds secrets. */
    public Map<String, Object> clientConfig() {
        Map<String, Object> config = new HashMap<>(embedded ? Map.of() : KafkaSecurity.from(Environment.system()));
        config.put(CommonClientConfigs.BOOTSTRAP_SERVERS_CONFIG, toString());
        return config;
    }

    /** What a service needs on top of the environment that it inherits. */
    public Map<String, String> environment() {
        Map<String, String> environment = new HashMap<>(Map.of(VARIABLE, toString()));
        if (embedded) {
            environment.put(KafkaSecurity.PROTOCOL, "PLAINTEXT");
            for (String secret : List.of(KafkaSecurity.USERNAME, KafkaSecurity.PASSWORD)) {
                environment.putAll(Map.of(secret, "", secret + Environment.FILE, ""));
            }
        }
        return environment;
    }

    /** Fails unless a broker answers and accepts the login. */
    public Brokers checked() {
        if (servers.stream().noneMatch(Endpoint::accepts)) {
            throw new Failure("cannot reach Kafka at " + this);
        }
        try (KafkaConsumer<byte[], byte[]> consumer =
                new KafkaConsumer<>(readerConfig(), new ByteArrayDeserializer(), new ByteArrayDeserializer())) {
            consumer.listTopics();
            return this;
        } catch (KafkaException e) {
            throw new Failure("cannot use Kafka at " + this, e);
        }
    }

    public TopicFollower follow(String topic, TopicFollower.Start start) {
        if (servers.stream().noneMatch(Endpoint::accepts)) {
            throw new Failure("no Kafka broker answers at " + this);
        }
        return new TopicFollower(readerConfig(), topic, start);
    }

    private Map<String, Object> readerConfig() {
        Map<String, Object> config = clientConfig();
        config.put(CommonClientConfigs.DEFAULT_API_TIMEOUT_MS_CONFIG, READ_TIMEOUT_MILLIS);
        return config;
    }

    @Override
    public String toString() {
        return servers.stream().map(Endpoint::toString).collect(Collectors.joining(","));
    }
}
