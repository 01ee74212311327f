package io.ribwatch.alerting.alerts;

import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** How far a route got, from the least to the furthest. */
public enum Reach {
    /** Only the view from outside has it. */
    OUTSIDE,
    REJECTED,
    /** No later view is monitored. */
    RECEIVED,
    ACCEPTED,
    BEST;

    public static final String LABEL = "reach";

    /** What these labels say, if they are about a route. */
    public static Optional<Reach> of(Map<String, String> labels) {
        return Stream.of(values())
                .filter(reach -> reach.toString().equals(labels.get(LABEL)))
                .findFirst();
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
