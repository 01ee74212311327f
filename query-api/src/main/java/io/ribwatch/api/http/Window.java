package io.ribwatch.api.http;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** The {@code from} and {@code to} of a list over time. Both are included. */
public record Window(@Nullable Instant from, @Nullable Instant to) {
    public Window {
        if (from != null && to != null && from.isAfter(to)) {
            throw ProblemException.badParameter(Param.FROM, "it is after 'to', which is " + Times.format(to));
        }
    }

    public static Window of(Query query) {
        return new Window(query.orNull(Param.FROM, Times::parse), query.orNull(Param.TO, Times::parse));
    }

    public Instant first() {
        return requireNonNullElse(from, Times.FIRST);
    }

    public Instant last() {
        return requireNonNullElse(to, Times.LAST);
    }
}
