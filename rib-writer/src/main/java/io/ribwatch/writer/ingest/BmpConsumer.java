package io.ribwatch.writer.ingest;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Health;
import io.ribwatch.writer.WriterSettings;
import io.ribwatch.writer.maintenance.Migrations;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRebalanceListener;
import org.apache.kafka.clients.consumer.ConsumerRecords;
import org.apache.kafka.clients.consumer.CooperativeStickyAssignor;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.consumer.NoOffsetForPartitionException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Liveness;
import org.jboss.logging.Logger;

/**
 * Reads the BMP topic into the workers of the partitions that the consumer group gives this writer. Offsets come from
 * the database, never from the group.
 */
@Liveness
@Singleton
final class BmpConsumer implements ConsumerRebalanceListener, HealthCheck {
    private static final Logger LOG = Logger.getLogger(BmpConsumer.class);
    private static final Duration POLL = Duration.ofMillis(50);

    /** A record ends the wait at once. Only a partition that has been resumed or sought waits it out, on what its inbox holds. */
    private static final Duration FETCH_WAIT = Duration.ofMillis(250);

    private static final Duration WATERMARK_INTERVAL = Duration.ofSeconds(1);

    private final Backend backend;
    private final Migrations migrations;
    private final ExecutorService threads;
    private final Thread thread = new Thread(this::run, "bmp-consumer");
    private final Map<TopicPartition, PartitionWorker> workers = new ConcurrentHashMap<>();
    private final Thread readAhead;
    private final Watch watch;
    private volatile boolean stopping;
    private CompletableFuture<Void> watermarks = CompletableFuture.completedFuture(null);
    private long watermarkAt;

    BmpConsumer(Backend backend, Migrations migrations, WriterSettings settings, MeterRegistry registry) {
        this.backend = backend;
        this.migrations = migrations;
        watch = new Watch(settings.heartbeatTimeout());
        threads = Executors.newFixedThreadPool(settings.workers(), task -> new Thread(task, "rib-worker"));
        readAhead = new Thread(new ReadAhead(backend.cluster, workers), "bmp-read-ahead");
        registry.gauge("ribwatch.writer.partitions", workers, Map::size);
        registry.gauge("ribwatch.writer.lag.seconds", this, BmpConsumer::lagSeconds);
    }

    private double lagSeconds() {
        long now = System.currentTimeMillis();
        return workers.values().stream()
                .mapToDouble(worker -> worker.inbox.lag.seconds(now))
                .max()
                .orElse(0);
    }

    void start(@Observes StartupEvent event) {
        backend.cluster
                .firstContact()
                .runAfterBoth(
                        migrations.done(), () -> List.of(thread, readAhead).forEach(Thread::start));
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        readAhead.interrupt();
        thread.join(5000);
        workers.values().forEach(PartitionWorker::close);
        threads.shutdown();
        if (!threads.awaitTermination(5, TimeUnit.SECONDS)) {
            threads.shutdownNow();
        }
    }

    @Override
    public HealthCheckResponse call() {
        boolean dead = thread.getState() == Thread.State.TERMINATED && !stopping;
        return Health.of("consumer", dead ? Optional.of("its thread has ended") : Optional.empty());
    }

    private void run() {
        KafkaConsumer<byte[], byte[]> consumer = Cluster.onceResolved(
                () -> new KafkaConsumer<>(config(), new ByteArrayDeserializer(), new ByteArrayDeserializer()));
        try {
            consumer.subscribe(List.of(Topics.BMP), this);
            while (!stopping) {
                poll(consumer);
            }
        } finally {
            consumer.close(CloseOptions.timeout(Duration.ofSeconds(2)));
        }
    }

    private Map<String, Object> config() {
        Map<String, Object> config = backend.cluster.clientConfig();
        config.put(ConsumerConfig.ENABLE_AUTO_COMMIT_CONFIG, false);
        config.put(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG, "none");
        config.put(ConsumerConfig.ALLOW_AUTO_CREATE_TOPICS_CONFIG, false);
        config.put(ConsumerConfig.PARTITION_ASSIGNMENT_STRATEGY_CONFIG, List.of(CooperativeStickyAssignor.class));
        config.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, 10_000);
        config.putIfAbsent(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, 1000);
        config.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, 5000);
        config.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, (int) FETCH_WAIT.toMillis());
        config.putIfAbsent(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, 2 << 20);
        config.putIfAbsent(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 256 << 10);
        return config;
    }

    private void poll(KafkaConsumer<byte[], byte[]> consumer) {
        try {
            if (backend.takeDatabaseChange()) {
                workers.values().forEach(PartitionWorker::misplaced);
            }
            workers.forEach((partition, worker) -> steer(consumer, partition, worker));
            requestWatermarks();
            ConsumerRecords<byte[], byte[]> records =
                    consumer.poll(consumer.paused().isEmpty() ? FETCH_WAIT : POLL);
            workers.forEach((partition, worker) -> records.records(partition)
                    .forEach(record -> worker.inbox.offer(record.offset(), record.timestamp(), record.value())));
        } catch (NoOffsetForPartitionException fresh) {
            // A stand-in until the worker has its offset; its inbox takes nothing before that.
            fresh.partitions().forEach(partition -> consumer.seek(partition, 0));
            consumer.pause(fresh.partitions());
        } catch (InvalidOffsetException e) {
            e.partitions().stream().map(workers::get).filter(Objects::nonNull).forEach(PartitionWorker::misplaced);
        } catch (KafkaException e) {
            LOG.warnf("Reading %s failed and is retried: %s", Topics.BMP, e.getMessage());
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
        }
    }

    private static void steer(
            KafkaConsumer<byte[], byte[]> consumer, TopicPartition partition, PartitionWorker worker) {
        worker.inbox.takeSeek().ifPresent(offset -> consumer.seek(partition, offset));
        if (worker.inbox.wantsMore()) {
            consumer.resume(List.of(partition));
        } else {
            consumer.pause(List.of(partition));
        }
        worker.wake();
    }

    private void requestWatermarks() {
        long now = Micros.now();
        if (watermarks.isDone() && Math.abs(now - watermarkAt) >= Micros.of(WATERMARK_INTERVAL) && !workers.isEmpty()) {
            watermarkAt = now;
            Map<Integer, PartitionWorker> asked = new HashMap<>();
            workers.forEach((partition, worker) -> asked.put(partition.partition(), worker));
            watermarks = backend.cluster
                    .offsets(asked.keySet(), OffsetSpec.latest())
                    .thenAccept(ends -> {
                        boolean watched = watch.answered(now);
                        ends.forEach((partition, end) -> requireNonNull(asked.get(partition))
                                .inbox
                                .mark(new Inbox.Watermark(now, end, watched)));
                    });
        }
    }

    @Override
    public void onPartitionsAssigned(Collection<TopicPartition> partitions) {
        partitions.forEach(partition ->
                workers.put(partition, new PartitionWorker(partition.partition(), backend, threads, workers.values())));
        if (!partitions.isEmpty()) {
            LOG.infof("Took %d partitions, and has %d", partitions.size(), workers.size());
        }
    }

    @Override
    public void onPartitionsRevoked(Collection<TopicPartition> partitions) {
        partitions.stream().map(workers::remove).filter(Objects::nonNull).forEach(PartitionWorker::close);
    }
}
