package io.ribwatch.store;

import io.ribwatch.schema.SchemaVersion;
import io.vertx.sqlclient.Pool;
import io.vertx.sqlclient.SqlConnection;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Function;

/** Lends connections from the pool. */
@Singleton
public final class Database {
    /** {@link #incarnation} in SQL. Recovery from a crash keeps the start time, but resets the statistics. */
    public static final String INCARNATION =
            "concat(extract(epoch FROM pg_postmaster_start_time()), ' ', extract(epoch FROM pg_stat_get_bgwriter_stat_reset_time()))";

    private static final Duration CONNECT = Duration.ofSeconds(35);

    private final Pool pool;

    public Database(io.vertx.mutiny.sqlclient.Pool pool) {
        this.pool = pool.getDelegate();
    }

    /** Why the database or its schema cannot be used, if they cannot. */
    public Optional<String> schemaProblem() {
        try {
            int applied = autocommit(Duration.ofSeconds(3))
                    .one(SchemaVersion.APPLIED_SQL)
                    .getInteger(0);
            return applied >= SchemaVersion.REQUIRED
                    ? Optional.empty()
                    : Optional.of("the schema is at version " + applied + ", and has yet to be migrated to "
                            + SchemaVersion.REQUIRED);
        } catch (DatabaseFailure e) {
            return Optional.of("the database cannot be used: " + e.getMessage());
        }
    }

    /** Changes when another server answers, or the same one has started anew. Commits may have been lost then. */
    public String incarnation() {
        return autocommit(Duration.ofSeconds(3)).one("SELECT " + INCARNATION).getString(0);
    }

    /** Each statement takes any free connection and commits by itself. */
    public Sql autocommit(Duration patience) {
        return new Sql(pool, patience);
    }

    /** @param patience how long to wait for each statement */
    public <T> T withConnection(Duration patience, Function<Sql, T> work) {
        io.vertx.core.Future<SqlConnection> connection = pool.getConnection();
        try {
            return work.apply(new Sql(Sql.await(connection, CONNECT), patience));
        } finally {
            // Also returns one that comes after the wait has ended.
            connection.onSuccess(SqlConnection::close);
        }
    }
}
