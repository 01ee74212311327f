package io.ribwatch.writer.ingest;

import io.ribwatch.events.Micros;
import java.time.Duration;

/**
 * Since when the writer has watched Kafka without a break. What happened during a break is unknown: Kafka may have been
 * away too, and the collectors may need time to come back to it. So their silence does not count for a while.
 */
final class Watch {
    private static final long SHORTEST_BREAK = Micros.of(Duration.ofSeconds(3));

    private final long timeout;
    private long since;
    private long lastAt;

    Watch(Duration heartbeatTimeout) {
        timeout = Micros.of(heartbeatTimeout);
    }

    /** Kafka has answered a question that was asked at this time. Tells whether silence counts. */
    synchronized boolean answered(long askedAt) {
        if (askedAt < lastAt || askedAt - lastAt > Math.max(SHORTEST_BREAK, timeout / 3)) {
            since = askedAt;
        }
        lastAt = askedAt;
        return askedAt - since >= timeout;
    }
}
