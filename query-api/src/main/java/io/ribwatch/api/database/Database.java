package io.ribwatch.api.database;

import static java.util.Objects.requireNonNullElse;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.Counters;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.memory.RequestMemory;
import io.ribwatch.ribpostgres.read.Allowance;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.schema.SchemaVersion;
import io.ribwatch.service.Timers;
import io.ribwatch.settings.Causes;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlConnection;
import io.vertx.pgclient.PgException;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** The one way to read the database. It bounds the number, memory and duration of requests, and says why one cannot be served. */
@Singleton
public final class Database {
    /** Time to get a connection and to send the answer, on top of the statement timeout. */
    private static final Duration GRACE = Duration.ofSeconds(5);

    /** Requests that may use or wait for the primary's pool. */
    private static final int MAX_ON_PRIMARY = 64;

    /** Each holds a connection for minutes, and keeps vacuum from the rows that it may still need. */
    private static final int MAX_AT_LENGTH = 2;

    private final Pool reads;
    private final Pool primary;
    private final Pool control;
    private final Probe probe;
    private final ApiSettings settings;
    private final RequestMemory memory;
    private final Semaphore places;
    private final Semaphore primaryPlaces = new Semaphore(MAX_ON_PRIMARY);
    private final Semaphore longPlaces = new Semaphore(MAX_AT_LENGTH);
    private final Counters failed;
    private final Counter cancelled;
    private volatile boolean migrated;

    Database(Pool reads, Pools pools, ApiSettings settings, RequestMemory memory, MeterRegistry metrics) {
        this.memory = memory;
        this.reads = reads;
        this.settings = settings;
        failed = new Counters(metrics, "ribwatch.api.queries.failed", "cause", "away", "busy", "schema", "timeout");
        cancelled = metrics.counter("ribwatch.api.queries.cancelled");
        // The first call on the injected pool is what creates all three.
        reads.size();
        primary = pools.primary();
        control = pools.control();
        probe = new Probe(control);
        places = new Semaphore(settings.maxQueries());
        Gauge.builder("ribwatch.api.queries.active", () -> settings.maxQueries() - places.availablePermits())
                .description("Requests that use or wait for a database connection")
                .register(metrics);
        Gauge.builder("ribwatch.api.read.role", () -> migrated && probe.hasReader() ? 1 : 0)
                .description("1 while reads run under the read-only role")
                .register(metrics);
        Gauge.builder("ribwatch.database.up", () -> probe.isUsable() ? 1 : 0).register(metrics);
    }

    /** The probe keeps its answer, and logs a failure. */
    void watch(@Observes StartupEvent event, Timers timers) {
        timers.repeat(
                "database-probe",
                Duration.ofSeconds(1),
                () -> probe.ask().onFailure().recoverWithNull().await().indefinitely());
    }

    /** Runs the work in one read-only transaction, on the replica if there is one. Short of memory, it runs it twice. */
    public <T> Uni<T> read(Function<Snapshot, Uni<T>> work) {
        return charged(reads, control, places, work);
    }

    /**
     * As {@link #read}, for a download. Each statement has its time limit, but the whole has none. It runs once, and its
     * rows are not charged: the caller takes memory beforehand, and keeps within it.
     */
    public <T> Uni<T> readAtLength(Function<Snapshot, Uni<T>> work) {
        return Uni.createFrom()
                .deferred(() -> read(reads, new Reading(control, Allowance.unlimited()), longPlaces, work));
    }

    /** As {@link #read}, for work that must see the latest commit. The pool is small. */
    public <T> Uni<T> readPrimary(Function<Snapshot, Uni<T>> work) {
        return charged(primary, primary, primaryPlaces, work);
    }

    private <T> Uni<T> charged(Pool pool, Pool canceller, Semaphore bound, Function<Snapshot, Uni<T>> work) {
        return memory.charge(attempt -> {
            Reading reading = new Reading(canceller, attempt);
            attempt.whenHopeless(reading::cancelStatement);
            return timed(read(pool, reading, bound, work));
        });
    }

    private <T> Uni<T> read(Pool pool, Reading reading, Semaphore bound, Function<Snapshot, Uni<T>> work) {
        return bounded(
                        bound,
                        reading::isAbandoned,
                        () -> pool.withConnection(
                                connection -> reading.run(connection, settings.statementTimeout(), probe.role(), work)))
                .onTermination()
                .invoke(reading::abandon);
    }

    <T> Uni<T> write(Function<SqlConnection, Uni<T>> work) {
        return timed(bounded(primaryPlaces, () -> false, () -> primary.withTransaction(work)));
    }

    private <T> Uni<T> bounded(Semaphore bound, BooleanSupplier abandoned, Supplier<Uni<T>> work) {
        return Uni.createFrom().<T>emitter(answer -> {
            if (probe.isSilent()) {
                answer.fail(counted("away", Probe.silence()));
                return;
            }
            if (probe.isBehindPooler()) {
                answer.fail(counted("away", Probe.pooler()));
                return;
            }
            if (!bound.tryAcquire()) {
                answer.fail(counted(
                        "busy",
                        ProblemException.unavailable(
                                "Too many requests are already waiting for the database. Try again shortly.")));
                return;
            }
            // The place is held until the database is done, even if the client has left.
            (migrated ? Uni.createFrom().voidItem() : checkSchema())
                    .chain(work::get)
                    .eventually(() -> bound.release())
                    .subscribe()
                    .with(answer::complete, failure -> {
                        if (abandoned.getAsBoolean()) {
                            cancelled.increment();
                        } else {
                            answer.fail(explain(failure));
                        }
                    });
        });
    }

    private <T> Uni<T> timed(Uni<T> work) {
        return work.ifNoItem()
                .after(settings.statementTimeout().plus(GRACE))
                .failWith(() -> counted("away", Probe.silence()));
    }

    /** Why the database cannot be used, if it cannot. */
    Uni<Optional<String>> problem() {
        return checkSchema()
                .replaceWith(Optional.<String>empty())
                .onFailure()
                .recoverWithItem(
                        failure -> Optional.of(String.valueOf(explain(failure).getMessage())));
    }

    private Uni<Void> checkSchema() {
        return probe.ask().invoke(this::requireVersion).replaceWithVoid();
    }

    private void requireVersion(int applied) {
        migrated = applied >= SchemaVersion.REQUIRED;
        if (applied < SchemaVersion.REQUIRED) {
            throw counted(
                    "schema",
                    ProblemException.unavailable("The database schema is at version " + applied + " and "
                            + SchemaVersion.REQUIRED + " is needed. 'ribwatch migrate' brings it up to date."));
        }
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
                            "The database has no Ribwatch schema yet. 'ribwatch migrate' creates it."));
        }
        if (Probe.showsPooler(failure)) {
            return counted("away", Probe.pooler());
        }
        // The classes are connection, login, no such database, recovery conflict, rights, resources, locks, shutdown
        // and I/O.
        if (state.matches("(08|28|3D|40|53|55|57|58)...|42501")
                || failure instanceof IOException
                || failure instanceof io.vertx.core.VertxException
                || failure instanceof io.vertx.core.impl.NoStackTraceThrowable) {
            return counted("away", ProblemException.unavailable("The database cannot be used: " + Causes.of(failure)));
        }
        return failure;
    }

    private ProblemException counted(String cause, ProblemException problem) {
        failed.count(cause);
        return problem;
    }
}
