package io.ribwatch.alerting.alerts;

import java.util.Locale;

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

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
