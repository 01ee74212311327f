package io.ribwatch.command.kafka;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.Endpoint;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;

/** A consumer for a command. It joins no group and commits nothing, so it leaves no trace. */
public final class TopicReader {
    private static final int TIMEOUT_MILLIS = 10_000;
    private static final int FETCH_BYTES = 4 << 20;

    private TopicReader() {}

    public static KafkaConsumer<byte[], byte[]> open(Brokers brokers, boolean fromBeginning) {
        Map<String, Object> settings = brokers.clientConfig();
        if (brokers.servers().stream().noneMatch(Endpoint::accepts)) {
            throw new Failure("no Kafka broker answers at " + brokers);
        }
        settings.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, fromBeginning ? "earliest" : "latest");
        settings.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        settings.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, FETCH_BYTES);
        settings.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, TIMEOUT_MILLIS);
        return new KafkaConsumer<>(settings, new ByteArrayDeserializer(), new ByteArrayDeserializer());
    }

    public static List<TopicPartition> partitions(KafkaConsumer<byte[], byte[]> consumer, String topic) {
        List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                .map(partition -> new TopicPartition(topic, partition.partition()))
                .toList();
        if (partitions.isEmpty()) {
            throw new Failure("the topic " + topic + " does not exist yet; the services create it when they start");
        }
        return partitions;
    }
}
