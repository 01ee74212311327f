package io.ribwatch.api.database;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Window;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.read.SqlFilter;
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

    // A router that is not spared stands in the way only if it was there to lose anything of the period.
    private static final String ONLY_IMPORTS = """
            SELECT coalesce(bool_or(r.spared) AND bool_and(r.spared OR r.first_seen > least(:until::timestamptz, :earliest::timestamptz)), false)
            FROM chosen_routers(:filter) r
            WHERE NOT :filter ?| '{peer_address, peer_id}' OR r.id IN (
                SELECT router_id FROM peer WHERE address = (:filter ->> 'peer_address')::inet OR id = (:filter ->> 'peer_id')::integer)
            """;

    /**
     * As {@link #require(Snapshot, Param, Instant)} for the period from {@code time} to {@code until}, but imported
     * routers that retention spares can be asked about any time.
     */
    public Uni<Void> require(
            Snapshot snapshot, Param param, @Nullable Instant time, @Nullable Instant until, TableFilter tables) {
        return require(snapshot, param, time).onFailure(ProblemException.class).recoverWithUni(refusal -> {
            Arguments arguments = SqlFilter.of(tables)
                    .arguments()
                    .with("until", until)
                    .with("earliest", refusal.problem().earliest());
            return snapshot.list(ONLY_IMPORTS, arguments, row -> row.getBoolean(0))
                    .chain(spared -> spared.get(0)
                            ? Uni.createFrom().voidItem()
                            : Uni.createFrom().failure(refusal));
        });
    }

    public Uni<Void> require(Snapshot snapshot, Window window, TableFilter tables) {
        return window.from() != null
                ? require(snapshot, Param.FROM, window.from(), window.to(), tables)
                : require(snapshot, Param.TO, window.to(), window.to(), tables);
    }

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
