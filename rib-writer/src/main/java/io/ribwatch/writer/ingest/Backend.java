package io.ribwatch.writer.ingest;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.ribwatch.events.Micros;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.rib.rules.Timeouts;
import io.ribwatch.ribpostgres.write.ClockRows;
import io.ribwatch.ribpostgres.write.SharedRows;
import io.ribwatch.ribpostgres.write.StoredPartition;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import io.ribwatch.store.Database;
import io.ribwatch.writer.WriterSettings;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;

/** What every partition's work draws on. */
@Singleton
final class Backend {
    final Cluster cluster;
    final Counter records;
    final Counter routes;
    final Counter historyRows;
    final Counter retries;
    final Counter deadLetters;
    final Counter losses;
    final Timer commits;
    final LogStarts logStarts = new LogStarts(this::firstOffsets, InstantSource.system());
    final CollectorClocks clocks = new CollectorClocks(InstantSource.system(), this::noteClock);
    private final Publisher publisher;
    private final Database database;
    private final SharedRows shared = new SharedRows();
    private final WriterSettings settings;

    Backend(Cluster cluster, Publisher publisher, Database database, WriterSettings settings, MeterRegistry registry) {

        this.cluster = cluster;
        this.publisher = publisher;
        this.database = database;

        this.settings = settings;
        records = registry.counter("ribwatch.writer.records");
        routes = registry.counter("ribwatch.writer.routes");
        historyRows = registry.counter("ribwatch.writer.history.rows");
        retries = registry.counter("ribwatch.writer.retries");
        deadLetters = registry.counter("ribwatch.writer.dead.letters");
        losses = registry.counter("ribwatch.writer.losses");
        commits = registry.timer("ribwatch.writer.commits");
    }

    StoredPartition claim(int partition, Cluster.BmpTopic topic) {
        Timeouts timeouts = new Timeouts(
                Micros.of(settings.quietTimeout()),
                Micros.of(settings.maxDump()),
                Micros.of(settings.heartbeatTimeout()),
                Micros.of(settings.staleExpiry()),
                Micros.of(settings.peerExpiry()));
        return StoredPartition.claim(database, shared, partition, topic.id(), topic.partitions(), timeouts);
    }

    long offset(int partition, OffsetSpec which) {
        return requireNonNull(cluster.offsets(List.of(partition), which).join().get(partition));
    }

    private Map<Integer, Long> firstOffsets() {
        List<Integer> all =
                IntStream.range(0, cluster.bmpTopic().partitions()).boxed().toList();
        return cluster.offsets(all, OffsetSpec.earliest()).join();
    }

    /** Whether a collector's silence can be laid at its own door. */
    boolean kafkaSteady() {
        return cluster.reachableFor().compareTo(settings.heartbeatTimeout()) >= 0;
    }

    private void noteClock(String collector, long aheadMicros) {
        ClockRows.note(database.autocommit(Duration.ofSeconds(30)), collector, aheadMicros);
    }

    CompletableFuture<Void> publish(List<Outgoing.Message> messages) {
        return CompletableFuture.allOf(messages.stream()
                .map(message -> publisher.send(
                        message.topic(), null, message.key(), message.value().toByteArray()))
                .toArray(CompletableFuture<?>[]::new));
    }
}
