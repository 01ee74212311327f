package io.ribwatch.kafka;

import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.TimeoutException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.jspecify.annotations.Nullable;

/**
 * Reads every partition of one topic, on one thread. A partition that is added later is read from its start. It joins no
 * group and commits nothing, so it leaves no trace.
 */
public final class TopicFollower implements AutoCloseable {
    /** How soon an added partition is seen. Kafka's own default is 5 minutes. */
    private static final int METADATA_AGE_MILLIS = 2000;

    /** Where to start in the partitions that the topic has at first. */
    public interface Start {
        Start BEGINNING = Consumer::beginningOffsets;
        Start END = Consumer::endOffsets;

        Map<TopicPartition, Long> offsets(Consumer<byte[], byte[]> consumer, Set<TopicPartition> partitions);
    }

    private final Map<String, Object> config = new HashMap<>();
    private final String topic;
    private final Start start;
    private @Nullable Consumer<byte[], byte[]> consumer;

    /** @param settings Kafka's. Unless they say otherwise, a position that Kafka has lost goes to the oldest record */
    public TopicFollower(Map<String, Object> settings, String topic, Start start) {
        this.topic = topic;
        this.start = start;
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "earliest");
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 4 << 20);
        config.putAll(settings);
        config.remove(ConsumerConfig.GROUP_ID_CONFIG);
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.METADATA_MAX_AGE_CONFIG, METADATA_AGE_MILLIS);
    }

    /** Connects and fixes where to start, as the first poll otherwise does. It may be tried again if it fails. */
    public Consumer<byte[], byte[]> open() {
        if (consumer == null) {
            // Not made earlier, because that fails while the broker's name does not resolve.
            consumer = new KafkaConsumer<>(config, new ByteArrayDeserializer(), new ByteArrayDeserializer());
        }
        if (consumer.assignment().isEmpty()) {
            Set<TopicPartition> all = partitions(consumer.partitionsFor(topic));
            if (all.isEmpty()) {
                throw new UnknownTopicOrPartitionException(
                        "the topic " + topic + " does not exist yet; the services create it when they start");
            }
            Map<TopicPartition, Long> offsets = start.offsets(consumer, all);
            consumer.assign(all);
            offsets.forEach(consumer::seek);
        }
        return consumer;
    }

    public ConsumerRecords<byte[], byte[]> poll(Duration wait) {
        Consumer<byte[], byte[]> opened = open();
        Set<TopicPartition> all = lastSeen(opened);
        List<TopicPartition> added = all.stream()
                .filter(partition -> !opened.assignment().contains(partition))
                .toList();
        if (!added.isEmpty()) {
            opened.assign(all);
            opened.seekToBeginning(added);
        }
        return opened.poll(wait);
    }

    /** Whether it knows where to read, so that a poll waits no longer than it is told to. */
    public boolean isOpen() {
        return consumer != null && !consumer.assignment().isEmpty();
    }

    /** Whether the last poll left nothing that Kafka has told of. */
    public boolean isCaughtUp() {
        Consumer<byte[], byte[]> opened = open();
        return opened.assignment().stream()
                .allMatch(partition -> opened.currentLag(partition).orElse(0) == 0);
    }

    /** Forgets where it was, as it must when the topic has been created anew. */
    public void startOver() {
        close();
    }

    /** A later poll starts over. */
    @Override
    public void close() {
        // Kafka's close would throw on a thread that has been told to stop.
        boolean interrupted = Thread.interrupted();
        if (consumer != null) {
            consumer.close(CloseOptions.timeout(Duration.ZERO));
            consumer = null;
        }
        if (interrupted) {
            Thread.currentThread().interrupt();
        }
    }

    /** From the metadata that polling keeps fresh. There is none while Kafka is away, which is no failure. */
    private Set<TopicPartition> lastSeen(Consumer<byte[], byte[]> opened) {
        try {
            return partitions(opened.partitionsFor(topic, Duration.ZERO));
        } catch (TimeoutException e) {
            return Set.of();
        }
    }

    private Set<TopicPartition> partitions(List<PartitionInfo> described) {
        return described.stream()
                .map(info -> new TopicPartition(topic, info.partition()))
                .collect(Collectors.toSet());
    }
}
