package io.ribwatch.collector.server;

import io.ribwatch.collector.CollectorSettings;
import jakarta.inject.Singleton;
import java.util.concurrent.atomic.AtomicLong;

/** The bytes that all connections together have handed to Kafka and Kafka has not yet acknowledged. */
@Singleton
final class Backlog {
    private static final int SHARES = 8;

    private final AtomicLong bytes = new AtomicLong();
    private final long limit;

    Backlog(CollectorSettings settings, CollectorMetrics metrics) {
        limit = settings.buffer().asLongValue();
        metrics.gauge("ribwatch.collector.buffered.bytes", bytes::get);
    }

    void add(long delta) {
        bytes.addAndGet(delta);
    }

    boolean isFull() {
        return bytes.get() > limit;
    }

    /** A connection with nothing in flight may always read once more, so that big dumps cannot starve it. */
    boolean hasRoomFor(long connectionBytes) {
        return connectionBytes == 0 || (connectionBytes <= limit / SHARES && !isFull());
    }
}
