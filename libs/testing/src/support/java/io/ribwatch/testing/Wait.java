package io.ribwatch.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits on conditions. The limit only ends a test that has failed; it measures nothing. */
public final class Wait {
    private static final Duration LIMIT = Duration.ofMinutes(5);

    private Wait() {}

    public static void until(ThrowingRunnable assertion) {
        Awaitility.await()
                .atMost(LIMIT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Wait::pause)
                .pollInSameThread()
                .ignoreExceptionsMatching(
                        e -> e instanceof IOException || e instanceof UncheckedIOException || e instanceof SQLException)
                .untilAsserted(assertion);
    }

    /** Most waits are short. In a long one, asking often would take the CPU from what is waited for. */
    private static Duration pause(int attempt, Duration previous) {
        return Duration.ofMillis(Math.min(20L * attempt, 300));
    }
}
