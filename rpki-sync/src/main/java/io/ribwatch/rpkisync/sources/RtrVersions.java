package io.ribwatch.rpkisync.sources;

import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/**
 * Decides which version of RTR to ask a cache for.
 *
 * <p>A cache that lacks a version may say so, or may just hang up. One that restarts hangs up too, and to take that for
 * a refusal would cost the ASPAs, which only the highest version has. So a hang-up is doubted in three ways. The version
 * that last worked is retried several times before a lower one is tried. When a lower one then answers, the cache is
 * evidently there, and the highest is asked for once more. And a session that came about by hang-ups on the highest
 * version is renegotiated from time to time.
 */
final class RtrVersions {
    static final int HIGHEST = 2;
    static final int RETRIES = 5;

    private static final Duration FIRST_RECHECK = Duration.ofSeconds(30);
    private static final Duration MAX_RECHECK = Duration.ofHours(1);

    private int worked = -1;
    private int retriesLeft;
    private Duration recheckAfter = FIRST_RECHECK;
    private Instant recheckAt = Instant.MAX;

    private int asking = HIGHEST;
    private boolean hungUpOnHighest;
    private boolean askingAgain;

    /** Starts a negotiation. */
    void begin() {
        asking = HIGHEST;
        hungUpOnHighest = false;
        askingAgain = false;
    }

    int asking() {
        return asking;
    }

    /** The cache has said that it lacks the version. False if there is no lower one. */
    boolean stepDown() {
        if (asking == 0) {
            return false;
        }
        asking--;
        return true;
    }

    /** The cache has hung up without an answer. False if that is a failure, to be retried after a pause. */
    boolean stepDownAfterHangUp() {
        if (asking == worked && retriesLeft > 0) {
            retriesLeft--;
            return false;
        }
        hungUpOnHighest |= asking == HIGHEST;
        return stepDown();
    }

    /** The cache has begun an answer in this version. False if it is to be asked for the highest once more. */
    boolean settleFor(int version, Instant now) {
        if (hungUpOnHighest && !askingAgain) {
            begin();
            askingAgain = true;
            return false;
        }
        worked = version;
        retriesLeft = RETRIES;
        recheckAt = hungUpOnHighest ? now.plus(recheckAfter) : Instant.MAX;
        recheckAfter =
                hungUpOnHighest ? Collections.min(List.of(recheckAfter.multipliedBy(2), MAX_RECHECK)) : FIRST_RECHECK;
        return true;
    }

    /** When the present session is to give way to a new negotiation. */
    Instant recheckAt() {
        return recheckAt;
    }
}
