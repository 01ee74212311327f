package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.kafka.TopicFollower;
import io.ribwatch.settings.Durations;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.StringSerializer;

/**
 * Sends records to the writer no faster than it applies them, so that an import never builds a backlog in front of the
 * live routers.
 */
final class Feeder implements AutoCloseable {
    private static final long MAX_UNAPPLIED_BYTES = 6 << 20;
    private static final Duration POLL = Duration.ofMillis(20);
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Duration NOTICE = Duration.ofSeconds(20);

    private record Sent(Future<RecordMetadata> place, int bytes) {}

    private final Ledger ledger;
    private final int partitions;
    private final KafkaProducer<String, byte[]> producer;
    private final Deque<Sent> unapplied = new ArrayDeque<>();
    private Map<Integer, Long> applied = Map.of();
    private long unappliedBytes;

    /** Returns once the writer has applied all that Kafka holds, and so all that an interrupted import has sent. */
    Feeder(Brokers broker, Ledger ledger) {
        this.ledger = ledger;
        Map<TopicPartition, Long> ends = ends(broker);
        partitions = ends.size();
        ends.forEach((partition, end) -> await(partition.partition(), end));
        Map<String, Object> settings = broker.clientConfig();
        settings.put(ProducerConfig.ENABLE_IDEMPOTENCE_CONFIG, true);
        settings.put(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, Topics.MAX_RECORD_BYTES);
        settings.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
        producer = new KafkaProducer<>(settings, new StringSerializer(), new ByteArraySerializer());
    }

    private static Map<TopicPartition, Long> ends(Brokers broker) {
        try (TopicFollower bmp = broker.follow(Topics.BMP, TopicFollower.Start.END)) {
            Consumer<byte[], byte[]> consumer = bmp.open();
            return consumer.assignment().stream().collect(Collectors.toMap(partition -> partition, consumer::position));
        }
    }

    /** The key decides the partition. */
    void send(String key, BmpRecord record) {
        byte[] value = record.toByteArray();
        unapplied.add(new Sent(
                producer.send(new ProducerRecord<>(Topics.BMP, Topics.partition(key, partitions), key, value)),
                value.length));
        unappliedBytes += value.length;
        while (unappliedBytes > MAX_UNAPPLIED_BYTES) {
            awaitOldest();
        }
    }

    void awaitAll() {
        while (!unapplied.isEmpty()) {
            awaitOldest();
        }
    }

    private void awaitOldest() {
        Sent oldest = unapplied.remove();
        unappliedBytes -= oldest.bytes;
        try {
            RecordMetadata place = oldest.place.get();
            await(place.partition(), place.offset() + 1);
        } catch (ExecutionException | InterruptedException e) {
            throw new Failure("Kafka did not take a record; the same command resumes the import", e);
        }
    }

    private void await(int partition, long offset) {
        Instant start = Instant.now();
        boolean told = false;
        while (applied.getOrDefault(partition, 0L) < offset) {
            Duration waited = Duration.between(start, Instant.now());
            if (waited.compareTo(PATIENCE) > 0) {
                throw new Failure("rib-writer has not caught up in " + Durations.format(PATIENCE)
                        + "; once it has, the same command resumes the import");
            } else if (!told && waited.compareTo(NOTICE) > 0) {
                told = true;
                System.err.println("Waiting for rib-writer, which is away or behind.");
            }
            LockSupport.parkNanos(POLL.toNanos());
            applied = ledger.applied();
        }
    }

    @Override
    public void close() {
        producer.close(Duration.ZERO);
    }
}
