package io.ribwatch.alerting.rules;

import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongSupplier;

/** Measures how long the writer takes to reach what Kafka held at a moment. When it has, the next measurement starts. */
final class WriterLag {
    /** No measurement is shorter than a round of the rules. */
    private static final Duration SHORTEST = Duration.ofSeconds(2);

    private final LongSupplier nanos;

    /** By partition. Empty until Kafka has answered. */
    private final Map<Integer, Long> goal = new HashMap<>();

    private long startedNanos;
    private boolean keepsUp;

    WriterLag(LongSupplier nanos) {
        this.nanos = nanos;
        startedNanos = nanos.getAsLong();
    }

    /**
     * @param ends each partition's next offset, as Kafka told it since the last call
     * @param applied the writer's next offsets in the topic of now
     */
    void compare(Map<Integer, Long> ends, Map<Integer, Long> applied, Duration allowed) {
        if (goal.isEmpty()) {
            goal.putAll(ends);
        }
        // The writer can never reach records that Kafka has lost since.
        goal.replaceAll((partition, end) -> Math.min(end, ends.getOrDefault(partition, 0L)));
        if (goal.entrySet().stream().allMatch(end -> applied.getOrDefault(end.getKey(), 0L) >= end.getValue())) {
            keepsUp = !exceeds(allowed) || !exceeds(SHORTEST);
            startedNanos = nanos.getAsLong();
            goal.clear();
        }
    }

    /** Whether the measurement that is under way has already taken longer. */
    boolean exceeds(Duration allowed) {
        return nanos.getAsLong() - startedNanos > allowed.toNanos();
    }

    /** Whether the last whole measurement was short enough. */
    boolean keepsUp() {
        return keepsUp;
    }
}
