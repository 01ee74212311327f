package io.ribwatch.api.database;

import io.ribwatch.api.ApiSettings;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** The only way to change the database. No read goes through it, so reads need no right to write. */
@Singleton
public final class Writes {
    private static final String TIMEOUT = "SELECT set_config('statement_timeout', :timeout, true)";

    private final Pool pool;
    private final Database database;
    private final ApiSettings settings;

    Writes(Pool pool, Database database, ApiSettings settings) {
        this.pool = pool;
        this.database = database;
        this.settings = settings;
    }

    /** Runs and commits one statement, within the bounds that reads have. */
    public <T> Uni<List<T>> commit(String sql, Arguments arguments, Function<Row, T> reader) {
        Arguments timeout = new Arguments()
                .with("timeout", Long.toString(settings.statementTimeout().toMillis()));
        return database.bounded(() -> pool.withTransaction(connection -> {
            Snapshot transaction = new Snapshot(connection);
            return transaction.list(TIMEOUT, timeout, Row::size).chain(() -> transaction.list(sql, arguments, reader));
        }));
    }
}
