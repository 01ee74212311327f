package io.ribwatch.cli.backup;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Jdbc;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;

/** Dumps a database that is in use, and counts its rows in the same snapshot. */
final class Backup {
    private static final String LOCK_WAIT = "5min";

    private final DatabaseUrl database;
    private final Jdbc sql;
    private final Catalog catalog;
    private final Client.Program dump;
    private final Client.Program restore;

    Backup(DatabaseUrl database, Jdbc sql, Client client) throws SQLException, InterruptedException {
        this.database = database;
        this.sql = sql;
        catalog = new Catalog(sql);
        catalog.liftTimeouts();
        if (sql.texts("SELECT 1 WHERE to_regclass('writer_partition') IS NOT NULL")
                .isEmpty()) {
            throw new Failure("the database " + database + " has no Ribwatch schema, so there is nothing to back up");
        }
        dump = client.find("pg_dump", sql.connection().getMetaData().getDatabaseMajorVersion());
        restore = client.find("pg_restore", dump.major());
    }

    /** Differs between databases of one name on two servers, and stays when an address changes or a standby takes over. */
    String stem() throws SQLException {
        return sql.text("""
                SELECT regexp_replace(datname, '[^A-Za-z0-9_]', '_', 'g') || '-'
                    || left(encode(sha256((system_identifier || ' ' || oid)::bytea), 'hex'), 8)
                FROM pg_database, pg_control_system() WHERE datname = current_database()
                """);
    }

    /** When this returns, the file is on disk and has been read back to its end. */
    Facts writeTo(Path file, Instant now) throws SQLException, IOException, InterruptedException {
        List<String> tables = catalog.tables();
        String snapshot = exportSnapshot(tables);
        Facts.Timescale timescale = timescale();
        FutureTask<Map<String, Long>> rows = new FutureTask<>(() -> catalog.count(tables));
        try (FileOutputStream out = new FileOutputStream(file.toFile());
                Run run = startDump(snapshot)) {
            Thread counter = new Thread(rows, "count");
            counter.setDaemon(true);
            counter.start();
            String sha256 = BackupFile.copy(run.output(), out);
            run.awaitSuccess();
            BackupFile.finish(out, sha256, new Facts(now.toString(), dump.major(), timescale, rows.get()));
            sql.connection().commit();
            out.getFD().sync();
        } catch (ExecutionException e) {
            throw new Failure("cannot count the rows of " + database, e);
        }
        try (Run run = restore.start(Map.of(), "--file=-", file.toAbsolutePath().toString())) {
            run.awaitSuccess();
        }
        return BackupFile.check(file);
    }

    /** The locks come first: compressing or dropping a chunk would empty it in an earlier snapshot too. */
    private String exportSnapshot(List<String> tables) throws SQLException {
        sql.connection().setAutoCommit(false);
        sql.script("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY");
        sql.script("SET LOCAL lock_timeout = '" + LOCK_WAIT + "'");
        sql.script("LOCK " + String.join(", ", tables) + " IN ACCESS SHARE MODE");
        return sql.text("SELECT pg_export_snapshot()");
    }

    private Facts.@Nullable Timescale timescale() throws SQLException {
        List<String> version = sql.texts("SELECT extversion FROM pg_extension WHERE extname = 'timescaledb'");
        return version.isEmpty()
                ? null
                : new Facts.Timescale(
                        version.get(0),
                        sql.text("SHOW timescaledb.license"),
                        sql.texts(
                                "SELECT DISTINCT owner::text FROM timescaledb_information.jobs WHERE job_id >= 1000"));
    }

    private Run startDump(String snapshot) throws IOException {
        DatabaseUrl withoutPassword =
                new DatabaseUrl(database.server(), database.database(), database.user(), "", database.parameters());
        return dump.start(
                Map.of("PGPASSWORD", database.password()),
                "--format=custom",
                "--compress=1",
                "--encoding=UTF8",
                "--snapshot=" + snapshot,
                "--lock-wait-timeout=" + LOCK_WAIT,
                "--no-password",
                "--dbname=" + withoutPassword.libpq());
    }
}
