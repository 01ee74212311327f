package io.ribwatch.api.database;

import io.ribwatch.ribpostgres.read.Allowance;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.SqlConnection;
import io.vertx.mutiny.sqlclient.Tuple;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One read-only transaction, which stops its statement if nobody waits for the answer any more. */
final class Reading {
    // Without the two scans, an index in key order is the only way into a large table, however wrong its statistics.
    // A search's plan depends on its arguments, so none is kept for the next request until the search says so.
    // The search path is fixed before the role changes, because "$user" in it follows the role.
    private static final String SETTINGS = """
        SELECT pg_backend_pid() AS pid, now() AS started,
               set_config('statement_timeout', :timeout, true),
               set_config('idle_in_transaction_session_timeout', :silence, true),
               set_config('tcp_user_timeout', :silence, true),
               set_config('enable_seqscan', 'off', true),
               set_config('enable_bitmapscan', 'off', true),
               set_config('max_parallel_workers_per_gather', '0', true),
               set_config('work_mem', '32MB', true),
               set_config('jit', 'off', true),
               set_config('plan_cache_mode', 'force_custom_plan', true),
               set_config('search_path', btrim(current_schemas(false)::text, '{}'), true),
               set_config('role', :role, true)
        """;
    private static final String CANCEL =
            "SELECT pg_cancel_backend(pid) FROM pg_stat_activity WHERE pid = $1 AND xact_start = $2";
    private static final Duration CANCEL_TIMEOUT = Duration.ofSeconds(5);

    private final Pool control;
    private final Allowance allowance;
    private volatile boolean abandoned;
    private @Nullable Tuple backend;
    private CompletableFuture<?> cancelled = CompletableFuture.completedFuture(true);

    Reading(Pool control, Allowance allowance) {
        this.control = control;
        this.allowance = allowance;
    }

    <T> Uni<T> run(SqlConnection connection, Duration timeout, String role, Function<Snapshot, Uni<T>> work) {
        MessageFraming.ensure(connection);
        Snapshot snapshot = new Snapshot(connection, () -> abandoned, allowance);
        Arguments settings = new Arguments()
                .with("timeout", Long.toString(timeout.toMillis()))
                .with("silence", Long.toString(Pools.longestSilence(timeout).toMillis()))
                .with("role", role);
        return connection
                .query("BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY")
                .execute()
                .chain(() -> snapshot.within(Allowance.unlimited())
                        .list(
                                SETTINGS,
                                settings,
                                row -> Tuple.of(row.getInteger("pid"), row.getOffsetDateTime("started"))))
                .invoke(backends -> begun(backends.get(0)))
                .chain(() -> work.apply(snapshot))
                .eventually(() -> finished()
                        .chain(() -> connection.query("ROLLBACK").execute())
                        .onFailure()
                        .recoverWithNull());
    }

    boolean isAbandoned() {
        return abandoned;
    }

    synchronized void abandon() {
        abandoned = true;
        cancelStatement();
    }

    synchronized void cancelStatement() {
        if (backend != null) {
            cancelled = control.preparedQuery(CANCEL)
                    .execute(backend)
                    .ifNoItem()
                    .after(CANCEL_TIMEOUT)
                    .fail()
                    .onFailure()
                    .recoverWithNull()
                    .subscribeAsCompletionStage();
            backend = null;
        }
    }

    private synchronized void begun(Tuple transaction) {
        backend = transaction;
    }

    /** The connection is kept until a cancellation has arrived, which could otherwise hit its next user. */
    private synchronized Uni<Void> finished() {
        backend = null;
        return Uni.createFrom().completionStage(cancelled).replaceWithVoid();
    }
}
