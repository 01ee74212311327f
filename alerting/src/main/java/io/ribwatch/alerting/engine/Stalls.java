package io.ribwatch.alerting.engine;

import io.ribwatch.events.Micros;
import java.time.Duration;

/**
 * For a check that looks every second or so at how long another part is failing. If this process was frozen or held up between
 * two looks, that time says nothing of the other part, and the count must begin again.
 */
final class Stalls {
    /** A look may itself take some seconds. */
    private static final long SHORTEST = Micros.of(Duration.ofSeconds(10));

    private long lookedAt;

    /** Notes a look, and tells whether the time since the last is over half of what the check allows. */
    boolean wasHeldUp(long now, Duration allowed) {
        boolean heldUp = lookedAt != 0 && now - lookedAt > Math.max(SHORTEST, Micros.of(allowed) / 2);
        lookedAt = now;
        return heldUp;
    }
}
