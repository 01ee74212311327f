package io.ribwatch.api.access;

import io.vertx.core.Future;
import java.time.Duration;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A value that is loaded on demand. One load runs at a time, however many ask. */
public final class Refreshed<T> {
    private static final Duration RETRY = Duration.ofMillis(250);

    private final Supplier<Future<T>> loader;
    private @Nullable Future<T> latest;
    private long startedNanos;

    public Refreshed(Supplier<Future<T>> loader) {
        this.loader = loader;
    }

    public synchronized Future<T> notOlderThan(Duration age) {
        long now = System.nanoTime();
        if (latest == null || (latest.isComplete() && now - startedNanos > (latest.failed() ? RETRY : age).toNanos())) {
            startedNanos = now;
            latest = loader.get();
        }
        return latest;
    }
}
