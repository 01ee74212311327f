package io.ribwatch.schema.migration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.sql.SQLException;
import java.sql.SQLWarning;
import java.util.function.Consumer;
import javax.sql.DataSource;

/** Runs the SQL that is no Flyway migration, because it must be able to run again at any time. */
record Scripts(DataSource database, Consumer<String> warnings) {
    /** The text of {@code db/NAME.sql}. */
    static String read(String name) {
        String path = "/db/" + name + ".sql";
        try (InputStream in = requireNonNull(Scripts.class.getResourceAsStream(path), path)) {
            return new String(in.readAllBytes(), UTF_8);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The one value of a query, which is never null. */
    String value(String query) throws SQLException {
        try (Jdbc sql = new Jdbc(database.getConnection())) {
            return sql.text(query);
        }
    }

    /** Moves each sequence that is behind past the IDs in use, with a warning. */
    void repairSequences() throws SQLException {
        while (true) {
            String repaired = value("SELECT coalesce(repair_next_sequence(), '')");
            if (repaired.isEmpty()) {
                return;
            }
            warnings.accept(repaired);
        }
    }

    /** Runs the script in one transaction, and one process at a time. */
    void run(long lock, String script) throws SQLException {
        try (Jdbc sql = new Jdbc(database.getConnection())) {
            sql.connection().setAutoCommit(false);
            SQLWarning warning;
            try {
                warning = sql.script(
                        "SET LOCAL idle_in_transaction_session_timeout = '30s'; SELECT pg_advisory_xact_lock(" + lock
                                + ");\n" + script);
                sql.connection().commit();
            } catch (SQLException | RuntimeException e) {
                sql.connection().rollback();
                throw e;
            }
            for (; warning != null; warning = warning.getNextWarning()) {
                // Neither a notice nor TimescaleDB's banner is anything to act on.
                if (String.valueOf(warning.getSQLState()).startsWith("01")
                        && !String.valueOf(warning.getMessage()).contains("WELCOME TO")) {
                    warnings.accept(String.valueOf(warning.getMessage()));
                }
            }
        }
    }
}
