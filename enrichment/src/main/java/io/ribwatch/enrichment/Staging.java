package io.ribwatch.enrichment;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.command.Failure;
import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.sql.SQLException;
import org.jspecify.annotations.Nullable;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;

/** Streams rows into the temporary table {@code incoming}, whose column {@code place} keeps their order. */
final class Staging implements Rows.Sink, AutoCloseable {
    private static final int BATCH_CHARACTERS = 1 << 16;

    private final CopyIn copy;
    private final Limits limits;
    private final StringBuilder batch = new StringBuilder();

    Staging(Jdbc sql, Kind kind, Limits limits) throws SQLException {
        this.limits = limits;
        sql.script("CREATE TEMPORARY TABLE incoming (place bigint GENERATED ALWAYS AS IDENTITY (CACHE 10000), LIKE "
                + kind.table + ")");
        copy = sql.connection()
                .unwrap(PGConnection.class)
                .getCopyAPI()
                .copyIn("COPY incoming (" + kind.columns + ") FROM STDIN");
    }

    /** Text has been through {@link Text}, so of COPY's special characters it can hold only the backslash. */
    @Override
    public void add(@Nullable Object[] values) throws IOException {
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            batch.append(value == null ? "\\N" : value.toString().replace("\\", "\\\\"))
                    .append(i < values.length - 1 ? '\t' : '\n');
        }
        if (batch.length() >= BATCH_CHARACTERS) {
            limits.millisLeft();
            try {
                flush();
            } catch (SQLException e) {
                throw new IOException("the database did not take its rows: " + Failure.describe(e), e);
            }
        }
    }

    private void flush() throws SQLException {
        byte[] bytes = batch.toString().getBytes(UTF_8);
        copy.writeToCopy(bytes, 0, bytes.length);
        batch.setLength(0);
    }

    void finish() throws SQLException {
        flush();
        copy.endCopy();
    }

    @Override
    public void close() throws SQLException {
        if (copy.isActive()) {
            copy.cancelCopy();
        }
    }
}
