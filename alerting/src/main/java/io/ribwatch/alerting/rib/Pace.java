package io.ribwatch.alerting.rib;

import io.ribwatch.events.Micros;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.LongSupplier;

/** Lets long work run in short slices on the thread that must also answer a hijack at once. */
public final class Pace {
    private static final long SLICE = Micros.of(Duration.ofMillis(50));

    private final LongSupplier clock;
    private final int rest;
    private long restUntil;

    /** @param rest how many times as long as a slice took it rests after one */
    public Pace(LongSupplier clock, int rest) {
        this.clock = clock;
        this.rest = rest;
    }

    /** @param step does a little, and tells whether it found anything to do */
    public void run(BooleanSupplier step) {
        long start = clock.getAsLong();
        if (start >= restUntil) {
            boolean more = true;
            while (more && clock.getAsLong() - start < SLICE) {
                more = step.getAsBoolean();
            }
            long end = clock.getAsLong();
            restUntil = end + rest * (end - start);
        }
    }
}
