package io.ribwatch.api.stats;

import io.ribwatch.api.database.Retention;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.stream.Stream;

/** The rollups of churn. */
enum Resolution {
    MINUTE("churn_minute", Retention.CHURN_MINUTE, ChronoUnit.MINUTES),
    HOUR("churn_hour", Retention.CHURN_HOUR, ChronoUnit.HOURS),
    DAY("churn_day", Retention.CHURN_DAY, ChronoUnit.DAYS);

    final String rollup;
    final Retention retention;
    final ChronoUnit bucket;

    Resolution(String rollup, Retention retention, ChronoUnit bucket) {
        this.rollup = rollup;
        this.retention = retention;
        this.bucket = bucket;
    }

    static Resolution of(Query query) {
        return query.optional(Param.RESOLUTION, text -> Values.constant(text, values()))
                .orElse(MINUTE);
    }

    /** The coarsest rollup that adds up to buckets of this many minutes. */
    static Resolution dividing(Duration length) {
        return Stream.of(DAY, HOUR)
                .filter(resolution ->
                        length.toSeconds() % resolution.bucket.getDuration().toSeconds() == 0)
                .findFirst()
                .orElse(MINUTE);
    }
}
