package io.ribwatch.events;

import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.concurrent.TimeUnit;

/** Times as events carry them and PostgreSQL keeps them: microseconds since 1970. */
public final class Micros {
    private static final long PER_SECOND = 1_000_000;

    private Micros() {}

    public static long now() {
        return of(Instant.now());
    }

    public static long of(Instant time) {
        return time.getEpochSecond() * PER_SECOND + time.getLong(java.time.temporal.ChronoField.MICRO_OF_SECOND);
    }

    public static long of(Duration duration) {
        return TimeUnit.MICROSECONDS.convert(duration);
    }

    public static OffsetDateTime toTime(long micros) {
        return Instant.ofEpochSecond(micros / PER_SECOND, micros % PER_SECOND * 1000)
                .atOffset(ZoneOffset.UTC);
    }
}
