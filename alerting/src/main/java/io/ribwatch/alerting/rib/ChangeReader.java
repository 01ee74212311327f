package io.ribwatch.alerting.rib;

import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.service.Cluster;
import io.ribwatch.settings.Causes;
import io.vertx.core.json.JsonObject;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.jboss.logging.Logger;

/**
 * Follows the change topic, so that rules hear of a route at once, even of one that is gone again before anybody looks.
 * Its offsets are stored with the alerts that they led to.
 */
public final class ChangeReader implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(ChangeReader.class);

    private final Cluster cluster;
    private final JsonObject offsets;
    private final long watchedSince;
    private final TopicFollower follower;
    private String failure = "";

    /** @param watchedSince where partitions without a stored offset are read from, in microseconds */
    public ChangeReader(Cluster cluster, JsonObject offsets, long watchedSince) {
        this.cluster = cluster;
        this.offsets = offsets;
        this.watchedSince = watchedSince;
        Map<String, Object> config = cluster.clientConfig();
        config.put(ConsumerConfig.DEFAULT_API_TIMEOUT_MS_CONFIG, 2000);
        config.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 200);
        config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 1 << 20);
        follower = new TopicFollower(config, Topics.CHANGES, this::resume);
    }

    public JsonObject offsets() {
        return offsets;
    }

    /**
     * Each record is parsed only when its turn comes, so that a dump's routes do not outlive a collection of the young heap.
     *
     * @param skip says by the IDs of a record's tables whether it is left out
     */
    public Iterable<ChangeRecord> poll(Duration wait, Predicate<Set<Integer>> skip) throws InterruptedException {
        Iterable<ConsumerRecord<byte[], byte[]>> records = fetch(wait);
        return () -> StreamSupport.stream(records.spliterator(), false)
                .flatMap(record -> parse(record, skip).stream())
                .iterator();
    }

    private Optional<ChangeRecord> parse(ConsumerRecord<byte[], byte[]> record, Predicate<Set<Integer>> skip) {
        String partition = Integer.toString(record.partition());
        long missed = record.offset() - offsets.getLong(partition, record.offset());
        if (missed > 0) {
            LOG.warnf(
                    "Kafka no longer has %d records of partition %s of %s. A watched route that came and went within them raises no alert",
                    missed, partition, Topics.CHANGES);
        }
        offsets.put(partition, record.offset() + 1);
        try {
            return skip.test(ChangedTables.of(record.value()))
                    ? Optional.empty()
                    : Optional.of(ChangeRecord.parseFrom(record.value()));
        } catch (IOException | RuntimeException e) {
            LOG.warnf(
                    "Skipped record %d of partition %d of %s: %s",
                    record.offset(), record.partition(), Topics.CHANGES, e.getMessage());
            return Optional.empty();
        }
    }

    /** The other rules go on while Kafka is away. A problem of the cluster's need not be one of this topic. */
    private Iterable<ConsumerRecord<byte[], byte[]>> fetch(Duration wait) throws InterruptedException {
        try {
            if (follower.isOpen() || cluster.problem().isEmpty()) {
                if (!cluster.bmpTopic().id().equals(offsets.getString("topic"))) {
                    follower.close();
                }
                ConsumerRecords<byte[], byte[]> records = follower.poll(wait);
                failure = "";
                return records;
            }
        } catch (org.apache.kafka.common.errors.InterruptException e) {
            throw new InterruptedException();
        } catch (KafkaException e) {
            if (!Causes.of(e).equals(failure)) {
                failure = Causes.of(e);
                LOG.warnf("Reading %s failed and is retried: %s", Topics.CHANGES, failure);
            }
        }
        Thread.sleep(wait.toMillis());
        return List.of();
    }

    private Map<TopicPartition, Long> resume(Consumer<byte[], byte[]> consumer, Set<TopicPartition> all) {
        // The BMP topic's ID tells a new Kafka from the one that the offsets are of.
        String topicId = cluster.bmpTopic().id();
        if (!topicId.equals(offsets.getString("topic"))) {
            boolean wasWatching = offsets.containsKey("topic");
            offsets.clear().put("topic", topicId);
            if (wasWatching) {
                // All that it holds came after the last change that was judged.
                all.forEach(partition -> offsets.put(Integer.toString(partition.partition()), 0L));
            }
        }
        Map<TopicPartition, Long> unknown = all.stream()
                .filter(partition -> !offsets.containsKey(Integer.toString(partition.partition())))
                .collect(Collectors.toMap(partition -> partition, partition -> watchedSince / 1000));
        if (!unknown.isEmpty()) {
            Map<TopicPartition, Long> ends = consumer.endOffsets(unknown.keySet());
            consumer.offsetsForTimes(unknown)
                    .forEach((partition, first) -> offsets.put(
                            Integer.toString(partition.partition()),
                            first == null ? ends.get(partition) : Long.valueOf(first.offset())));
        }
        return all.stream()
                .collect(Collectors.toMap(
                        partition -> partition, partition -> offsets.getLong(Integer.toString(partition.partition()))));
    }

    @Override
    public void close() {
        follower.close();
    }
}
