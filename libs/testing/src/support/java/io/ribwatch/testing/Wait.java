package io.ribwatch.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.time.Duration;
import org.awaitility.Awaitility;
import org.awaitility.core.ThrowingRunnable;

/** Waits on conditions. The limit only ends a test that has failed; it measures nothing. */
public final class Wait {
    private static final Duration LIMIT = Duration.ofMinutes(3);

    private Wait() {}

    public static void until(ThrowingRunnable assertion) {
        Awaitility.await()
                .atMost(LIMIT)
                .pollDelay(Duration.ZERO)
                .pollInterval(Duration.ofMillis(50))
                .pollInSameThread()
                .ignoreExceptionsMatching(
                        e -> e instanceof IOException || e instanceof UncheckedIOException || e instanceof SQLException)
                .untilAsserted(assertion);
    }
}
