package io.ribwatch.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.settings.Durations;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.SqlClient;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/** Runs statements on the reactive client and waits for them. Every failure is a {@link DatabaseFailure}. */
public final class Sql {
    private final SqlClient client;
    private final Duration patience;

    /** What has been sent and not waited for. Null outside {@link #pipelined}. */
    private @Nullable Deque<Future<?>> unanswered;

    Sql(SqlClient client, Duration patience) {
        this.client = client;
        this.patience = patience;
    }

    /** The same connection, for code that does not wait. */
    public io.vertx.mutiny.sqlclient.SqlClient reactive() {
        return io.vertx.mutiny.sqlclient.SqlClient.newInstance(client);
    }

    public RowSet<Row> run(String statement, @Nullable Object... parameters) {
        return answer(client.preparedQuery(statement).execute(Tuple.wrap(parameters)));
    }

    /** Runs a statement whose rows nobody needs. */
    public void write(String statement, @Nullable Object... parameters) {
        sent(client.preparedQuery(statement).execute(Tuple.wrap(parameters)));
    }

    public Stream<Row> rows(String statement, @Nullable Object... parameters) {
        return StreamSupport.stream(run(statement, parameters).spliterator(), false);
    }

    public Row one(String statement, @Nullable Object... parameters) {
        return run(statement, parameters).iterator().next();
    }

    /** Statements without parameters, separated by semicolons. */
    public void script(String statements) {
        sent(client.query(statements).execute());
    }

    /** Runs the statement once for each item, in one round trip. */
    public <T> void forEach(Collection<T> items, String statement, Function<T, Tuple> parameters) {
        if (!items.isEmpty()) {
            List<Tuple> batch = items.stream().map(parameters).toList();
            sent(client.preparedQuery(statement).executeBatch(batch));
        }
    }

    private void sent(Future<?> statement) {
        if (unanswered == null) {
            await(statement, patience);
        } else {
            unanswered.add(statement);
        }
    }

    /** The first failure is the one that is thrown: those after it only follow from it. */
    private <T> T answer(Future<T> last) {
        await(last.otherwiseEmpty(), patience);
        awaitSent();
        return await(last, patience);
    }

    private void awaitSent() {
        while (unanswered != null && !unanswered.isEmpty()) {
            await(unanswered.remove(), patience);
        }
    }

    /**
     * A transaction in which only {@link #run} and its kin wait. A failure of another statement is thrown by the next of them, or
     * before the commit. The connection must be this thread's alone.
     */
    public <T> T pipelined(Supplier<T> work) {
        unanswered = new ArrayDeque<>();
        try {
            return transaction(() -> {
                T result = work.get();
                if (!requireNonNull(unanswered).isEmpty()) {
                    answer(unanswered.getLast());
                }
                unanswered = null;
                return result;
            });
        } finally {
            unanswered = null;
        }
    }

    public <T> T transaction(Supplier<T> work) {
        try {
            // An interrupt ends the wait for BEGIN, but not the transaction that it opens.
            script("BEGIN");
            T result = work.get();
            script("COMMIT");
            return result;
        } catch (RuntimeException e) {
            leave("ROLLBACK");
            throw e;
        }
    }

    /**
     * Runs the work under an advisory lock of this connection's session, unless another session has it. The work must
     * send a statement at least every minute: the server ends a silent session, so that a frozen instance loses the lock.
     *
     * @return whether the lock was free
     */
    public boolean ifLockIsFree(long key, Runnable work) {
        try {
            boolean free = run("""
                    SELECT set_config('idle_session_timeout', '60s', false),
                        set_config('idle_in_transaction_session_timeout', '60s', false)
                    WHERE pg_try_advisory_lock($1)
                    """, key).size() > 0;
            if (free) {
                work.run();
            }
            return free;
        } finally {
            leave("SELECT pg_advisory_unlock_all(); RESET ALL; " + WatchedPool.LIMITS);
        }
    }

    /** Queues statements behind whatever is still running, so that the connection goes back to the pool clean. */
    private void leave(String statements) {
        client.query(statements).execute();
    }

    public static Tuple values(@Nullable Object... parameters) {
        return Tuple.wrap(parameters);
    }

    static <T> T await(Future<T> future, Duration patience) {
        try {
            // A future that is complete already does not look at the interrupt.
            if (Thread.interrupted()) {
                throw new InterruptedException();
            }
            return future.toCompletionStage().toCompletableFuture().get(patience.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException e) {
            throw new DatabaseFailure(requireNonNullElse(e.getCause(), e));
        } catch (TimeoutException e) {
            throw new DatabaseFailure("the database gave no answer within " + Durations.format(patience));
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new DatabaseFailure("the service is stopping");
        }
    }
}
