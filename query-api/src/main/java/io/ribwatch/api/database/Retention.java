package io.ribwatch.api.database;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Window;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The kinds of data that expire. A question about a time that may be incomplete is refused. */
public enum Retention {
    HISTORY,
    EVENTS,
    STATISTICS,
    CHURN_MINUTE,
    CHURN_HOUR,
    CHURN_DAY;

    private static final String EARLIEST_IF_LATER = """
      SELECT earliest
      FROM retention, greatest(retained_from, now() - keep) AS earliest
      WHERE kind = :kind AND earliest > :time
      """;

    /** Fails unless data of this kind is complete from {@code time} on. */
    public Uni<Void> require(Snapshot snapshot, Param param, @Nullable Instant time) {
        if (time == null) {
            return Uni.createFrom().voidItem();
        }
        Arguments arguments =
                new Arguments().with("kind", name().toLowerCase(Locale.ROOT)).with("time", time);
        return snapshot.first(EARLIEST_IF_LATER, arguments, row -> Columns.time(row, "earliest"))
                .invoke(earliest -> {
                    if (earliest.isPresent()) {
                        throw ProblemException.notRetained(param, earliest.get());
                    }
                })
                .replaceWithVoid();
    }

    /** A window without a start begins with what is retained, but must not end before that. */
    public Uni<Void> require(Snapshot snapshot, Window window) {
        return window.from() != null
                ? require(snapshot, Param.FROM, window.from())
                : require(snapshot, Param.TO, window.to());
    }
}
