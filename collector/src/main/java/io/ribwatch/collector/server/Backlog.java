package io.ribwatch.collector.server;

import io.ribwatch.collector.CollectorSettings;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** What all connections together hold: bytes that Kafka has not yet acknowledged, and bytes not yet handed to it. */
@Singleton
final class Backlog {
    private static final int SHARES = 8;
    private static final Duration PATIENCE = Duration.ofSeconds(5);

    /** Counted as serialized. On the heap they take several times that. */
    private static final long MAX_UNFLUSHED = 4 << 20;

    private final AtomicLong bytes = new AtomicLong();
    private final AtomicLong unflushed = new AtomicLong();
    private final long limit;
    private volatile long movedNanos;

    Backlog(CollectorSettings settings, CollectorMetrics metrics) {
        limit = settings.buffer().asLongValue();
        metrics.gauge("ribwatch.collector.buffered.bytes", bytes::get);
    }

    void add(long delta) {
        if (bytes.getAndAdd(delta) == 0 || delta < 0) {
            movedNanos = System.nanoTime();
        }
    }

    /** Returns whether they may all go on waiting. */
    boolean addUnflushed(long delta) {
        return unflushed.addAndGet(delta) <= MAX_UNFLUSHED;
    }

    /** Whether bytes are waiting and none has been acknowledged lately, which Kafka can do while it answers probes. */
    boolean isStuck() {
        return bytes.get() > 0 && System.nanoTime() - movedNanos > PATIENCE.toNanos();
    }

    boolean isFull() {
        return bytes.get() > limit;
    }

    /** A connection with nothing in flight may always read once more, so that big dumps cannot starve it. */
    boolean hasRoomFor(long connectionBytes) {
        return connectionBytes == 0 || (connectionBytes <= limit / SHARES && !isFull());
    }
}
