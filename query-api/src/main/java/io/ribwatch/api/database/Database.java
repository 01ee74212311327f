package io.ribwatch.api.database;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.schema.SchemaVersion;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlConnection;
import io.vertx.pgclient.PgException;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import java.util.function.Supplier;

/** The one way to read the database. It bounds the number and duration of requests, and says why one cannot be served. */
@Singleton
public final class Database {
    /** Time to get a connection and to send the answer, on top of the statement timeout. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    // Without the two scans, an index in key order is the only way into a large table, however wrong its statistics.
    private static final String SETTINGS = """
      SELECT set_config('statement_timeout', :timeout, true),
             set_config('enable_seqscan', 'off', true),
             set_config('enable_bitmapscan', 'off', true),
             set_config('max_parallel_workers_per_gather', '0', true),
             set_config('work_mem', '32MB', true),
             set_config('jit', 'off', true)
      """;

    private final Pool pool;
    private final ApiSettings settings;
    private final Semaphore places;
    private final MeterRegistry metrics;
    private volatile boolean migrated;

    Database(Pool pool, ApiSettings settings, MeterRegistry metrics) {
        this.pool = pool;
        this.settings = settings;
        this.metrics = metrics;
        places = new Semaphore(settings.maxQueries());
        Gauge.builder("ribwatch.api.queries.active", () -> settings.maxQueries() - places.availablePermits())
                .description("Requests that use or wait for a database connection")
                .register(metrics);
    }

    /** Runs the work in one read-only transaction. */
    public <T> Uni<T> read(Function<Snapshot, Uni<T>> work) {
        return bounded(() -> pool.withConnection(connection -> transact(connection, work)));
    }

    <T> Uni<T> bounded(Supplier<Uni<T>> work) {
        return Uni.createFrom()
                .<T>emitter(answer -> {
                    if (!places.tryAcquire()) {
                        answer.fail(counted(
                                "busy",
                                ProblemException.unavailable(settings.maxQueries()
                                        + " requests are already waiting for the database. Try again shortly.")));
                        return;
                    }
                    // The place is held until the database is done, even if the client has left.
                    (migrated ? Uni.createFrom().voidItem() : checkSchema())
                            .chain(work::get)
                            .onFailure()
                            .transform(this::explain)
                            .eventually(() -> places.release())
                            .subscribe()
                            .with(answer::complete, answer::fail);
                })
                .ifNoItem()
                .after(settings.statementTimeout().plus(GRACE))
                .failWith(() -> counted(
                        "away",
                        ProblemException.unavailable(
                                "The database does not answer in time: it is overloaded or cut off.")));
    }

    /** Why the database cannot be used, if it cannot. */
    Uni<Optional<String>> problem() {
        return read(snapshot -> snapshot.list(
                        SchemaVersion.APPLIED_SQL, new Arguments(), row -> requireVersion(row.getInteger(0))))
                .map(versions -> Optional.<String>empty())
                .ifNoItem()
                .after(GRACE)
                .recoverWithItem(Optional.of("The database does not answer in time."))
                .onFailure()
                .recoverWithItem(failure -> Optional.of(String.valueOf(failure.getMessage())));
    }

    private <T> Uni<T> transact(SqlConnection connection, Function<Snapshot, Uni<T>> work) {
        Snapshot snapshot = new Snapshot(connection);
        Arguments timeout = new Arguments()
                .with("timeout", Long.toString(settings.statementTimeout().toMillis()));
        return connection
                .query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
                .execute()
                .chain(() -> snapshot.list(SETTINGS, timeout, Row::size))
                .chain(() -> work.apply(snapshot))
                .eventually(
                        () -> connection.query("ROLLBACK").execute().onFailure().recoverWithNull());
    }

    private Uni<Void> checkSchema() {
        return pool.query(SchemaVersion.APPLIED_SQL)
                .execute()
                .map(rows -> requireVersion(rows.iterator().next().getInteger(0)))
                .replaceWithVoid();
    }

    private int requireVersion(int applied) {
        migrated = applied >= SchemaVersion.REQUIRED;
        if (applied < SchemaVersion.REQUIRED) {
            throw counted(
                    "schema",
                    ProblemException.unavailable("The database schema is at version " + applied + " and "
                            + SchemaVersion.REQUIRED + " is needed. rib-writer migrates it when it starts."));
        }
        return applied;
    }

    private Throwable explain(Throwable failure) {
        String state = failure instanceof PgException refusal ? requireNonNullElse(refusal.getSqlState(), "") : "";
        if (state.equals("57014")) {
            return counted(
                    "timeout",
                    ProblemException.tooSlow(
                            "The query took more than "
                                    + settings.statementTimeout().toMillis()
                                    + " ms and was stopped. Narrow it with router, peer, family, prefix or a shorter period, or raise ribwatch.api.statement-timeout."));
        }
        if (state.equals("42P01")) {
            migrated = false;
            return counted(
                    "schema",
                    ProblemException.unavailable(
                            "The database has no Ribwatch schema yet. rib-writer creates it when it starts."));
        }
        // The classes are connection, login, no such database, recovery conflict, resources, locks, shutdown and I/O.
        if (state.matches("(08|28|3D|40|53|55|57|58)...")
                || failure instanceof IOException
                || failure instanceof io.vertx.core.VertxException
                || failure instanceof io.vertx.core.impl.NoStackTraceThrowable) {
            return counted(
                    "away", ProblemException.unavailable("The database cannot be used: " + failure.getMessage()));
        }
        return failure;
    }

    private ProblemException counted(String cause, ProblemException problem) {
        metrics.counter("ribwatch.api.queries.failed", "cause", cause).increment();
        return problem;
    }
}
