package io.ribwatch.schema.migration;

import io.ribwatch.schema.Jdbc;
import io.ribwatch.schema.SchemaLocks;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * Copies the routes, attribute sets and history of schema 14 into the tables that {@code V15} makes. Each step is a transaction
 * that also stores how far the work has come, so a conversion that was killed goes on from there. No writer can run meanwhile.
 */
@SuppressWarnings("EnumOrdinal") // The stages are declared in their order.
final class Conversion {
    /** The version that has both layouts. */
    static final int VERSION = 15;

    private static final Duration REPORT_EVERY = Duration.ofSeconds(5);

    /** Statistics know nothing of the new tables, and every look-up has an index. */
    private static final String SETTINGS = """
            SET LOCAL enable_seqscan = off; SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off; SET LOCAL jit = off;
            SET LOCAL statement_timeout = 0; SET LOCAL idle_in_transaction_session_timeout = '30s';
            """;

    private enum Stage {
        SETS("attribute sets", "released_attribute_set"),
        ROUTES("routes", "released_route"),
        CHANGES("changes", "released_route_history"),
        RETURNS("logs of re-dumps", "released_route_return"),
        DONE("", "");

        final String what;
        final String source;

        Stage(String what, String source) {
            this.what = what;
            this.source = source;
        }
    }

    private final Scripts scripts;
    private final Consumer<String> progress;
    private long reportedAt = System.nanoTime() - REPORT_EVERY.toNanos();

    Conversion(Scripts scripts, Consumer<String> progress) {
        this.scripts = scripts;
        this.progress = progress;
    }

    void run() throws SQLException {
        try (Jdbc sql = new Jdbc(scripts.database().getConnection())) {
            sql.connection().setAutoCommit(false);
            for (boolean more = true; more; sql.connection().commit()) {
                sql.script(SETTINGS + "SELECT pg_advisory_xact_lock(" + SchemaLocks.OWNER + ")");
                more = sql.text("SELECT to_regclass('storage_conversion')::text") != null && step(sql);
            }
        }
    }

    /** Tells whether another is needed. */
    private boolean step(Jdbc sql) throws SQLException {
        Stage stage = Stage.valueOf(sql.text("SELECT stage FROM storage_conversion"));
        ConversionSteps steps = new ConversionSteps(sql);
        OptionalLong copied = switch (stage) {
            case SETS -> steps.sets();
            case ROUTES -> steps.routes();
            case CHANGES -> steps.changes();
            case RETURNS -> steps.returns();
            case DONE -> OptionalLong.empty();
        };
        if (copied.isPresent()) {
            report(sql, stage, copied.getAsLong());
        } else if (stage != Stage.DONE) {
            Stage next = Stage.values()[stage.ordinal() + 1];
            sql.update("UPDATE storage_conversion SET stage = ?, last_table = 0, copied = 0", next.name());
            if (next == Stage.DONE) {
                sql.script(
                        "ANALYZE destination, route_block, route_detail, attribute_set, route_history, route_return");
            }
        }
        return stage != Stage.DONE;
    }

    private void report(Jdbc sql, Stage stage, long more) throws SQLException {
        long copied =
                Long.parseLong(sql.text("UPDATE storage_conversion SET copied = copied + ? RETURNING copied", more));
        if (copied > 0 && System.nanoTime() - reportedAt >= REPORT_EVERY.toNanos()) {
            reportedAt = System.nanoTime();
            progress.accept(String.format(
                    Locale.ROOT,
                    "converting the storage, stage %d of %d: %,d of about %,d %s",
                    stage.ordinal() + 1,
                    Stage.DONE.ordinal(),
                    copied,
                    Math.max(copied, ConversionSpace.rows(sql, stage.source)),
                    stage.what));
        }
    }

    /** Removes the old tables, once no OpenBMP view reads them. It fails if a user's own view does. */
    void dropOldTables() throws SQLException {
        if (!scripts.value("SELECT coalesce(to_regclass('released_route')::text, '')")
                .isEmpty()) {
            // TimescaleDB drops a hypertable only by itself.
            scripts.run(SchemaLocks.OWNER, """
                    SET LOCAL lock_timeout = '5s';
                    DROP VIEW IF EXISTS openbmp.released_peer_routes, openbmp.released_peer_changes;
                    DROP VIEW IF EXISTS released_recent_route, released_change, released_attributes;
                    DROP TABLE IF EXISTS released_route_history;
                    DROP TABLE IF EXISTS released_route, released_attribute_set, released_route_return
""");
        }
    }
}
