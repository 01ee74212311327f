package io.ribwatch.rpki;

import io.ribwatch.wire.net.Prefix;
import java.util.Collection;
import org.jspecify.annotations.Nullable;

/** The verdict of origin validation (RFC 6811), with the reason for an invalid one. */
public enum Validity {
    VALID("valid", null),
    /** A VRP names the origin, but none allows the length. */
    INVALID_LENGTH("invalid", "length"),
    INVALID_ORIGIN("invalid", "origin"),
    NOT_FOUND("not-found", null);

    private final String state;
    private final @Nullable String reason;

    Validity(String state, @Nullable String reason) {
        this.state = state;
        this.reason = reason;
    }

    /**
     * @param origin null for a path that ends in an AS_SET
     * @param covering every VRP that covers the route
     */
    public static Validity of(Prefix route, @Nullable Long origin, Collection<Vrp> covering) {
        Validity best = covering.isEmpty() ? NOT_FOUND : INVALID_ORIGIN;
        for (Vrp vrp : covering) {
            if (vrp.names(origin)) {
                if (route.length() <= vrp.maxLength()) {
                    return VALID;
                }
                best = INVALID_LENGTH;
            }
        }
        return best;
    }

    public String state() {
        return state;
    }

    public @Nullable String reason() {
        return reason;
    }

    public boolean isInvalid() {
        return reason != null;
    }
}
