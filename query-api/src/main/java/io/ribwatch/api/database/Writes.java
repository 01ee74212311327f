package io.ribwatch.api.database;

import io.ribwatch.api.ApiSettings;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.function.Function;

/** The only way to change the database, and to read what the role for reads may not. It always uses the primary. */
@Singleton
public record Writes(Database database, ApiSettings settings) {
    private static final String TIMEOUT =
            "SELECT set_config('statement_timeout', :timeout, true), set_config('idle_in_transaction_session_timeout', '30s', true)";

    /** Runs and commits one statement. It is not cancelled when the client leaves. */
    public <T> Uni<List<T>> commit(String sql, Arguments arguments, Function<Row, T> reader) {
        Arguments timeout = new Arguments()
                .with("timeout", Long.toString(settings.statementTimeout().toMillis()));
        return database.write(connection -> {
            Snapshot transaction = new Snapshot(connection);
            return transaction.list(TIMEOUT, timeout, Row::size).chain(() -> transaction.list(sql, arguments, reader));
        });
    }
}
