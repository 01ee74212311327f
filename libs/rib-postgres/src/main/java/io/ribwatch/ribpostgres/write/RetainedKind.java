package io.ribwatch.ribpostgres.write;

import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A kind of data with a retention of its own.
 *
 * @param name its key in the {@code retention} table
 * @param slack how much longer than {@code keep} a row is needed: a bucket is in the window until its end has left it
 * @param aggregate the continuous aggregate that takes over in the Community edition, if any
 */
public record RetainedKind(
        String name,
        Duration keep,
        Duration slack,
        List<String> tables,
        @Nullable String aggregate) {
    /** A query that was let in just before the window moved on must still find its rows. */
    private static final Duration RUNNING_QUERIES = Duration.ofMinutes(5);

    /** The daily aggregate's refresh window must hold two whole days, and end before minutes are dropped. */
    private static final Duration MIN_MINUTES = Duration.ofDays(4);

    /** @throws IllegalArgumentException if a setting is too short */
    public static List<RetainedKind> all(
            Duration history, Duration events, Duration statistics, Duration minutes, Duration hours, Duration days) {
        if (minutes.compareTo(MIN_MINUTES) < 0) {
            throw new IllegalArgumentException("ribwatch.writer.retention.churn-minute must be at least 4d");
        }
        return List.of(
                new RetainedKind("history", history, RUNNING_QUERIES, List.of("route_history"), null),
                new RetainedKind("events", events, RUNNING_QUERIES, List.of("peer_event", "router_event"), null),
                new RetainedKind("statistics", statistics, RUNNING_QUERIES, List.of("peer_statistics"), null),
                new RetainedKind("churn_minute", minutes, RUNNING_QUERIES, List.of("churn_minute"), null),
                new RetainedKind(
                        "churn_hour", hours, Duration.ofHours(1), List.of("churn_hour_stored"), "churn_hour_aggregate"),
                new RetainedKind(
                        "churn_day", days, Duration.ofDays(1), List.of("churn_day_stored"), "churn_day_aggregate"));
    }

    public RetainedKind {
        if (keep.toSeconds() < 1) {
            throw new IllegalArgumentException(
                    "ribwatch.writer.retention." + name.replace('_', '-') + " must be at least 1s");
        }
    }

    /** Whether an imported router keeps such rows beyond their age. */
    boolean sparesImports() {
        return name.equals("history") || name.equals("events");
    }

    /** The age at which rows go, as an SQL interval. */
    String dropAfter() {
        return keep.plus(slack).toSeconds() + " seconds";
    }
}
