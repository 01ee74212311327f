package io.ribwatch.cli.backup;

import io.ribwatch.command.Failure;
import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Fills an empty database and verifies it in one transaction, so that a failure or a kill at any point leaves it empty. */
record Restore(Path file, Facts facts, Client.Program program) {
    /** The database's owner, if the login may act for that role. */
    private static final String OWNER = """
            SELECT CASE WHEN pg_has_role(datdba, 'MEMBER') THEN pg_get_userbyid(datdba) ELSE current_user END
            FROM pg_database WHERE datname = current_database()
            """;

    /** Refuses what cannot work. The connection is of no use afterwards: it may have another TimescaleDB loaded. */
    void prepare(Jdbc sql) throws SQLException {
        List<String> objects = sql.texts(
                "SELECT type || ' ' || identity FROM (" + Catalog.OBJECTS + ") o ORDER BY type <> 'table', 1 LIMIT 1");
        if (!objects.isEmpty()) {
            throw new Failure("the database is not empty: it has the " + objects.get(0)
                    + "; restore into a new database or data folder, before anything migrates it");
        }
        Facts.Timescale timescale = facts.timescaledb();
        if (timescale == null) {
            return;
        }
        List<String> versions =
                sql.texts("SELECT version FROM pg_available_extension_versions WHERE name = 'timescaledb'");
        if (!versions.contains(timescale.version())) {
            throw new Failure("the backup needs TimescaleDB " + timescale.version() + ", which the server lacks;"
                    + " install that version, restore, and upgrade afterwards");
        }
        if (!sql.text("SHOW is_superuser").equals("on")) {
            throw new Failure("only a superuser can restore TimescaleDB's catalog; log in as one");
        }
        // A template may have brought it, in any version.
        sql.script("DROP EXTENSION IF EXISTS timescaledb");
    }

    /** Returns the role that owns what was restored. */
    String run(Jdbc sql) throws SQLException, IOException, InterruptedException {
        Catalog target = new Catalog(sql);
        sql.connection().setAutoCommit(false);
        Facts.Timescale timescale = facts.timescaledb();
        String owner = timescale == null ? load(target) : loadWithTimescale(target, timescale);
        verify(target);
        // Without its mark, the next migration installs the views again, and so their rights.
        target.executeEach("SELECT 'COMMENT ON SCHEMA openbmp IS NULL' FROM pg_namespace WHERE nspname = 'openbmp'");
        sql.script("ANALYZE " + String.join(", ", target.tables()));
        sql.connection().commit();
        return owner;
    }

    private String loadWithTimescale(Catalog target, Facts.Timescale timescale)
            throws SQLException, IOException, InterruptedException {
        Jdbc sql = target.sql();
        target.executeEach("SELECT format('CREATE EXTENSION timescaledb VERSION %L', ?)", timescale.version());
        if (timescale.license().equals("timescale")
                && !sql.text("SHOW timescaledb.license").equals("timescale")) {
            throw new Failure(
                    "the backup needs TimescaleDB's Community edition, and the server has the Apache edition");
        }
        // A job's row names its owner, who must exist until the job is handed over.
        List<String> standIns = new ArrayList<>();
        for (String role : timescale.jobOwners()) {
            standIns.addAll(
                    sql.texts("SELECT quote_ident((parse_ident(?))[1]) WHERE to_regrole(?) IS NULL", role, role));
        }
        for (String role : standIns) {
            sql.script("CREATE ROLE " + role);
        }
        sql.script("SELECT timescaledb_pre_restore()");
        String owner = load(target);
        target.executeEach("""
                SELECT format('UPDATE %s SET owner = %L WHERE id >= 1000', oid::regclass, quote_ident(?)) FROM pg_class
                WHERE relname = 'bgw_job' AND relkind = 'r'
                """, owner);
        for (String role : standIns) {
            sql.script("DROP ROLE " + role);
        }
        sql.script("SELECT timescaledb_post_restore()");
        return owner;
    }

    private String load(Catalog target) throws SQLException, IOException, InterruptedException {
        Jdbc sql = target.sql();
        target.liftTimeouts();
        try (Run run = program.start(
                Map.of(),
                "--no-owner",
                "--no-privileges",
                "--no-tablespaces",
                "--file=-",
                file.toAbsolutePath().toString())) {
            Script.run(run.output(), sql);
            run.awaitSuccess();
        }
        sql.script("RESET search_path");
        String owner = sql.text(OWNER);
        target.executeEach(
                "SELECT format('ALTER %s %s OWNER TO %I', type, identity, ?) FROM (" + Catalog.OBJECTS
                        + ") o WHERE pg_get_userbyid(owner) <> ? ORDER BY type <> 'schema'",
                owner,
                owner);
        return owner;
    }

    private void verify(Catalog target) throws SQLException {
        Map<String, Long> restored = target.count(target.tables());
        for (Map.Entry<String, Long> table : facts.rows().entrySet()) {
            Long rows = restored.get(table.getKey());
            if (!table.getValue().equals(rows)) {
                throw new Failure(
                        "the table " + table.getKey() + " had " + table.getValue() + " rows at the backup, but would "
                                + (rows == null ? "be missing" : "have " + rows) + "; nothing was restored");
            }
        }
    }
}
