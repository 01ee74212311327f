package io.ribwatch.writer.ingest;

import com.google.protobuf.ByteString;
import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.RecordCheck;
import io.ribwatch.ribpostgres.write.StoredPartition;
import io.ribwatch.service.Cluster;
import io.ribwatch.store.DatabaseFailure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Applies one partition, a transaction at a time. Whatever fails, the cure is the same: forget the state in memory,
 * claim the stored one, and read on from its offset. Used by one thread at a time.
 */
final class Applier {
    private static final Logger LOG = Logger.getLogger(Applier.class);
    private static final int MAX_RECORDS = 2000;
    private static final int MAX_CAUSE = 1000;

    /** How many stored routes one step of a sweep looks at. */
    private static final int SWEEP_ROWS = 20_000;

    private record Loss(String cause, long sentBefore) {}

    private final int partition;
    private final Inbox inbox;
    private final Backend backend;
    private @Nullable StoredPartition stored;
    private String topicId = "";
    private CompletableFuture<Void> published = CompletableFuture.completedFuture(null);

    /** The outbox as the last claim found it. It stays in the publisher's queue even if that claim has given up waiting. */
    private CompletableFuture<Void> resent = CompletableFuture.completedFuture(null);

    private boolean sweepPending;
    private Inbox.@Nullable Watermark passed;

    /** Records before this offset were in a batch that failed on its data, and are tried one by one. */
    private long suspectUntil;

    /** A record before this offset failed out of its turn. */
    private long noneEarlyUntil;

    private long rejectedOffset = -1;
    private String rejectedCause = "";

    Applier(int partition, Inbox inbox, Backend backend) {
        this.partition = partition;
        this.inbox = inbox;
        this.backend = backend;
    }

    /** Completes when Kafka has what the last commit caused. No step may start before. */
    CompletableFuture<Void> published() {
        return published;
    }

    boolean hasWork() {
        return stored == null || sweepPending || inbox.hasWork(stored.nextOffset());
    }

    void forget() {
        stored = null;
        passed = null;
        published = CompletableFuture.completedFuture(null);
        inbox.close();
    }

    /** @throws RuntimeException if the database or Kafka failed; call {@link #forget} and try again later */
    void step() {
        published.join();
        if (stored == null || !topicId.equals(backend.cluster.bmpTopic().id())) {
            claim();
        } else {
            advance(stored);
        }
    }

    /** Whether a step out of turn would be short, and worth it. */
    boolean hasQuickWork() {
        return stored != null && stored.nextOffset() >= suspectUntil && (inbox.early.hasNews() || turnIsShort());
    }

    void quickStep() {
        StoredPartition state = stored;
        if (state == null || turnIsShort()) {
            step();
            return;
        }
        published.join();
        apply(state, early(state), List.of(), new Batch(), false);
    }

    private boolean turnIsShort() {
        return inbox.holdsLittle() && !sweepPending;
    }

    private EarlyRecords.Taken early(StoredPartition state) {
        EarlyRecords.Taken taken = inbox.early.take(state.rib(), state.nextOffset());
        return state.nextOffset() < Math.max(suspectUntil, noneEarlyUntil)
                ? new EarlyRecords.Taken(List.of(), -1)
                : taken;
    }

    private void claim() {
        forget();
        resent.exceptionally(failure -> null).orTimeout(1, TimeUnit.MINUTES).join();
        Cluster.BmpTopic topic = backend.cluster.bmpTopic();
        topicId = topic.id();
        StoredPartition claimed = backend.claim(partition, topic);
        resent = backend.publish(claimed.unsent());
        resent.copy().orTimeout(1, TimeUnit.MINUTES).join();
        long first = backend.offset(partition, OffsetSpec.earliest());
        Loss loss = loss(claimed, first);
        if (loss != null) {
            LOG.errorf(
                    "Partition %d: %s. Its tables are stale until their routers have dumped again",
                    partition, loss.cause);
            backend.losses.increment();
            Batch batch = new Batch();
            claimed.rib().loseRecords(loss.cause, loss.sentBefore, batch);
            commit(claimed, batch, List.of(), false, first);
            suspectUntil = 0;
            noneEarlyUntil = 0;
            rejectedOffset = -1;
        }
        stored = claimed;
        sweepPending = claimed.rib().needsSweep();
        inbox.readFrom(claimed.nextOffset());
    }

    /** @param first where the partition starts in Kafka */
    private @Nullable Loss loss(StoredPartition claimed, long first) {
        if (!claimed.topicId().equals(topicId)) {
            return new Loss(
                    "the topic is not the one that the database was filled from",
                    backend.logStarts.startedBy(topicId, partition, first));
        } else if (claimed.nextOffset() < first) {
            return new Loss(
                    "Kafka no longer has " + (first - claimed.nextOffset()) + " records that the database lacks",
                    backend.logStarts.startedBy(topicId, partition, first));
        } else if (claimed.nextOffset() > backend.offset(partition, OffsetSpec.latest())) {
            // An earlier look at the log says nothing of when its end went.
            return new Loss("Kafka has lost the end of its log", Micros.now());
        }
        return null;
    }

    private void advance(StoredPartition state) {
        boolean suspect = state.nextOffset() < suspectUntil;
        Batch batch = new Batch();
        Inbox.Watermark watermark = suspect ? null : inbox.takeWatermark(state.nextOffset());
        if (watermark != null) {
            passed = watermark;
            state.rib().tick(watermark.time(), Micros.now(), watermark.watched() && backend.kafkaSteady(), batch);
        }
        List<Inbox.Entry> entries = inbox.take(suspect ? 1 : MAX_RECORDS);
        if (entries.isEmpty()) {
            if (!batch.isEmpty() || sweepPending || !state.unsent().isEmpty()) {
                commit(state, batch, List.of(), true, state.nextOffset());
            }
        } else if (suspect && entries.get(0).offset() == rejectedOffset) {
            reject(state, entries.get(0), batch);
        } else {
            apply(state, early(state), entries, batch, suspect);
        }
    }

    private void apply(
            StoredPartition state, EarlyRecords.Taken ahead, List<Inbox.Entry> entries, Batch batch, boolean alone) {
        if (entries.isEmpty() && ahead.records().isEmpty()) {
            return;
        }
        long last = entries.isEmpty()
                ? state.nextOffset() - 1
                : entries.get(entries.size() - 1).offset();
        List<BmpRecord> records = new ArrayList<>();
        Optional<String> fault = Optional.empty();
        try {
            ahead.records().forEach(record -> records.add(backend.clocks.correct(record, 0)));
            for (Inbox.Entry entry : entries) {
                BmpRecord record = entry.parse();
                if (record == null) {
                    fault = Optional.of("it is no BmpRecord");
                } else {
                    records.add(backend.clocks.correct(record, notInKafkaAt(entry)));
                }
            }
            if (fault.isEmpty()) {
                commit(state, batch, records, !alone && !entries.isEmpty(), last + 1);
            }
        } catch (RuntimeException e) {
            fault = Optional.of(blame(records, e).orElseThrow(() -> e));
        }
        if (fault.isPresent()) {
            String cause = fault.get();
            LOG.debugf("Partition %d: a record up to offset %d cannot be applied: %s", partition, last, cause);
            suspectUntil = Math.max(suspectUntil, last + 1);
            noneEarlyUntil = Math.max(noneEarlyUntil, ahead.lastOffset() + 1);
            if (alone) {
                rejectedOffset = last;
                rejectedCause = cause.substring(0, Math.min(cause.length(), MAX_CAUSE));
            }
            forget();
        }
    }

    /** What is wrong with one of the records. Empty if the fault is the writer's or the database's, and they must wait. */
    private static Optional<String> blame(List<BmpRecord> records, RuntimeException failure) {
        if (failure instanceof DatabaseFailure refusal) {
            return refusal.causedByData() ? Optional.ofNullable(refusal.getMessage()) : Optional.empty();
        }
        return records.stream()
                .map(RecordCheck::fault)
                .flatMap(Optional::stream)
                .findFirst();
    }

    private long notInKafkaAt(Inbox.Entry entry) {
        return passed != null && entry.offset() >= passed.offset() ? passed.time() : 0;
    }

    private void reject(StoredPartition state, Inbox.Entry entry, Batch batch) {
        String cause =
                "record " + entry.offset() + " of partition " + partition + " cannot be applied: " + rejectedCause;
        state.rib().reject(entry.parse(), ByteString.copyFrom(entry.value()), cause, Micros.now(), batch);
        commit(state, batch, List.of(), false, entry.offset() + 1);
        LOG.errorf("Dead letter: %s", cause);
        backend.deadLetters.increment();
    }

    private void commit(StoredPartition state, Batch batch, List<BmpRecord> records, boolean sweep, long offsetAfter) {
        backend.commits.record(() -> state.commit(batch, records, sweep ? SWEEP_ROWS : 0, topicId, offsetAfter));
        inbox.lag.appliedUpTo(offsetAfter);
        published = backend.publish(state.unsent());
        sweepPending = state.rib().needsSweep();
        batch.notes.forEach(note -> LOG.infof("Partition %d: %s", partition, note.replaceAll("\\p{Cntrl}", " ")));
        backend.records.increment(records.size());
        backend.routes.increment((double) batch.routesSeen);
        backend.historyRows.increment(batch.history.size());
    }
}
