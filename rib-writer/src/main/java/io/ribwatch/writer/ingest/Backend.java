package io.ribwatch.writer.ingest;
import io.ribwatch.service.Timers;
import jakarta.enterprise.event.Observes;
import io.quarkus.runtime.StartupEvent;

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
import io.ribwatch.store.DatabaseFailure;
import io.ribwatch.store.Sequences;
import io.ribwatch.writer.WriterSettings;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.time.InstantSource;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jboss.logging.Logger;

/** What every partition's work draws on. */
@Singleton
final class Backend {
    private static final Logger LOG = Logger.getLogger(Backend.class);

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
    private final AtomicReference<String> incarnation = new AtomicReference<>("");
    private final AtomicBoolean databaseChanged = new AtomicBoolean();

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

    /**
     * True once after each failover or restart of the database. Every partition must then be claimed anew: the server
     * may lack the last commits, and a partition that gets no more records would never find that out.
     */
    boolean takeDatabaseChange() {
        return databaseChanged.getAndSet(false);
    }

    void start(@Observes StartupEvent event, Timers timers) {
        timers.repeat("database-incarnation", Duration.ofSeconds(2), this::watchDatabase);
    }

    private void watchDatabase() {
        try {
            noteIncarnation();
        } catch (DatabaseFailure e) {
            LOG.debugf(e, "The database cannot be asked whether it has changed");
        }
    }

    private void noteIncarnation() {
        String now = database.incarnation();
        String before = incarnation.getAndSet(now);
        if (!before.isEmpty() && !before.equals(now)) {
            LOG.warn("The database has failed over or restarted. Reading on from the offsets that it has");
            databaseChanged.set(true);
        }
    }

    StoredPartition claim(int partition, Cluster.BmpTopic topic) {
        noteIncarnation();
        // Here, since a claim follows the start, a change of the server and an ID that was found to be taken.
        Sequences.repair(database.autocommit(Duration.ofMinutes(1)));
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
