package io.ribwatch.service;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The records that Kafka has yet to acknowledge, kept so that another producer can send them again. Those for one
 * partition, or with one key if they name none, are a sequence, and leave only from its front. Not thread-safe.
 */
final class Unacknowledged {

    /** Equal only to itself, since two records may be alike. */
    static final class Entry {
        final ProducerRecord<String, byte[]> record;
        final CompletableFuture<Void> outcome = new CompletableFuture<>();
        private final SequenceId sequence;

        Entry(ProducerRecord<String, byte[]> record) {
            this.record = record;
            sequence = new SequenceId(
                    record.topic(), record.partition(), record.partition() == null ? record.key() : null);
        }
    }

    private record SequenceId(
            String topic,
            @Nullable Integer partition,
            @Nullable String key) {}

    /** What the producer has been given of one sequence. It is never empty. */
    private static final class Sequence {
        final Deque<Entry> sent = new ArrayDeque<>(2);
        long movedNanos;
    }

    private final LongSupplier nanos;
    private final Set<Entry> all = new LinkedHashSet<>();
    private final Deque<Entry> unsent = new ArrayDeque<>();
    private final Map<SequenceId, Sequence> sequences = new HashMap<>();

    Unacknowledged(LongSupplier nanos) {
        this.nanos = nanos;
    }

    void add(Entry entry) {
        all.add(entry);
        unsent.add(entry);
    }

    List<Entry> all() {
        return List.copyOf(all);
    }

    boolean isEmpty() {
        return all.isEmpty();
    }

    boolean hasUnsent() {
        return !unsent.isEmpty();
    }

    /** The oldest that the producer has not been given. */
    Entry takeUnsent() {
        Entry entry = unsent.remove();
        Sequence sequence = sequences.computeIfAbsent(entry.sequence, id -> new Sequence());
        if (sequence.sent.isEmpty()) {
            sequence.movedNanos = nanos.getAsLong();
        }
        sequence.sent.add(entry);
        return entry;
    }

    /** Whether no earlier record of its sequence still waits. */
    boolean isNext(Entry entry) {
        Sequence sequence = sequences.get(entry.sequence);
        return sequence != null && entry.equals(sequence.sent.peek());
    }

    void remove(Entry entry) {
        all.remove(entry);
        Sequence sequence = sequences.get(entry.sequence);
        if (sequence != null) {
            if (isNext(entry)) {
                sequence.movedNanos = nanos.getAsLong();
            }
            sequence.sent.remove(entry);
            if (sequence.sent.isEmpty()) {
                sequences.remove(entry.sequence);
            }
        }
    }

    /** The front of a sequence that has not moved for so long, however well the others do. */
    Optional<Entry> stalledFor(Duration patience) {
        long now = nanos.getAsLong();
        return sequences.values().stream()
                .filter(sequence -> now - sequence.movedNanos >= patience.toNanos())
                .findAny()
                .map(sequence -> sequence.sent.element());
    }

    /** All are unsent again, in the order in which they were added. */
    void rewind() {
        sequences.clear();
        unsent.clear();
        unsent.addAll(all);
    }
}
