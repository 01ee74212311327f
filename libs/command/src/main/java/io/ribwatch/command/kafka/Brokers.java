package io.ribwatch.command.kafka;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.Endpoint;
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

/** @param embedded whether it is a stack's own Kafka, which the environment's TLS and login are not meant for */
public record Brokers(List<Endpoint> servers, boolean embedded) {
    public static final String VARIABLE = "KAFKA_BOOTSTRAP_SERVERS";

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
        try (KafkaConsumer<byte[], byte[]> consumer = TopicReader.open(this, false)) {
            consumer.listTopics();
            return this;
        } catch (KafkaException e) {
            throw new Failure("cannot use Kafka at " + this, e);
        }
    }

    @Override
    public String toString() {
        return servers.stream().map(Endpoint::toString).collect(Collectors.joining(","));
    }
}
