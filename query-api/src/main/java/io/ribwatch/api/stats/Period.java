package io.ribwatch.api.stats;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Times;
import io.ribwatch.api.http.Window;
import io.ribwatch.ribpostgres.read.Arguments;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;

/** The time that a statistic covers. It never reaches into the future. */
record Period(Instant from, Instant to) {
    /** Without {@code from}, it is the usual length. */
    static Period of(Query query, Duration usual) {
        Instant now = Times.now();
        Window window = new Window(
                query.orNull(Param.FROM, text -> Times.parsePast(text, now)), query.orNull(Param.TO, Times::parse));
        Instant to = Collections.min(List.of(window.last(), now));
        return new Period(requireNonNullElse(window.from(), to.minus(usual)), to);
    }

    Arguments arguments() {
        return new Arguments().with("from", from).with("to", to);
    }
}
