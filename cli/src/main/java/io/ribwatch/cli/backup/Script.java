package io.ribwatch.cli.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.command.Failure;
import io.ribwatch.schema.Jdbc;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.sql.SQLException;
import java.util.regex.Pattern;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyIn;
import org.postgresql.copy.PGCopyOutputStream;
import org.postgresql.core.BaseConnection;
import org.postgresql.jdbc.PreferQueryMode;

/** Runs the SQL that {@code pg_restore} prints, within the caller's transaction. It holds one row or one object at a time. */
final class Script {
    private static final Pattern COPY = Pattern.compile("COPY .* FROM stdin;");

    /** Commands for psql, and a setting that servers before version 17 lack. */
    private static final Pattern LEFT_OUT = Pattern.compile("\\\\(un)?restrict \\w+|SET transaction_timeout = 0;");

    private static final String NEXT_OBJECT = "-- Name: ";

    private Script() {}

    static void run(InputStream script, Jdbc target) throws IOException, SQLException {
        // The server then finds where a statement ends, which the driver gets wrong after a function's body.
        target.connection()
                .unwrap(BaseConnection.class)
                .getQueryExecutor()
                .setPreferQueryMode(PreferQueryMode.EXTENDED_FOR_PREPARED);
        BufferedReader lines = new BufferedReader(new InputStreamReader(script, UTF_8));
        StringBuilder statements = new StringBuilder();
        for (String line = lines.readLine(); line != null; line = lines.readLine()) {
            boolean data = COPY.matcher(line).matches();
            if (data || line.startsWith(NEXT_OBJECT)) {
                target.script(statements.toString());
                statements.setLength(0);
            }
            if (data) {
                copy(
                        lines,
                        target.connection()
                                .unwrap(PGConnection.class)
                                .getCopyAPI()
                                .copyIn(line));
            } else if (!LEFT_OUT.matcher(line).matches()) {
                statements.append(line).append('\n');
            }
        }
        target.script(statements.toString());
    }

    private static void copy(BufferedReader lines, CopyIn table) throws IOException, SQLException {
        Writer rows = new OutputStreamWriter(new PGCopyOutputStream(table), UTF_8);
        for (String row = lines.readLine(); !"\\.".equals(row); row = lines.readLine()) {
            if (row == null) {
                throw new Failure("pg_restore stopped within a table");
            }
            rows.append(row).append('\n');
        }
        rows.flush();
        table.endCopy();
    }
}
