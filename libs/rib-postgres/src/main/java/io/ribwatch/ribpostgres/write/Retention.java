package io.ribwatch.ribpostgres.write;

import io.ribwatch.store.Sql;
import java.time.Duration;
import java.util.List;

/** Removes what is past its retention. This is the one class that knows which database it is on. */
public final class Retention {
    private static final long DELETE_BATCH = 20_000;

    private final Sql sql;
    private final List<RetainedKind> kinds;

    private final SparedImports imports;

    /** @param importsFor how long after its latest file an imported router is spared */
    public Retention(Sql sql, List<RetainedKind> kinds, Duration importsFor) {
        imports = new SparedImports(sql, importsFor);
        this.sql = sql;
        this.kinds = kinds;
    }

    public void run() {
        String edition = sql.one("SELECT timescaledb FROM database_edition").getString(0);
        imports.release();
        for (RetainedKind kind : kinds) {
            moveWindow(kind);
            for (String table : kind.tables()) {
                // The extension may have come since the last migration.
                if (edition.equals("none") || !isHypertable(table)) {
                    deleteInBatches(table, kind);
                } else if (kind.sparesImports() && imports.any()) {
                    imports.dropOtherChunks(table, kind);
                } else if (edition.equals("apache")) {
                    sql.run("SELECT drop_old_chunks($1, $2::text::interval, false)::text", table, kind.dropAfter());
                } else {
                    setRetentionPolicy(table, kind);
                }
            }
            if (kind.aggregate() != null
                    && sql.one("SELECT to_regclass($1) IS NOT NULL", kind.aggregate())
                            .getBoolean(0)) {
                setRetentionPolicy(kind.aggregate(), kind);
                setRefreshPolicy(kind.aggregate());
            }
        }
        pruneTableStates(kind("history"));
    }

    /** Readers learn of the new window before any row goes. Under the old setting rows may have gone until now. */
    private void moveWindow(RetainedKind kind) {
        sql.run("""
                INSERT INTO retention AS r (kind, keep, retained_from) VALUES ($1, make_interval(secs => $2), '-infinity')
                ON CONFLICT (kind) DO UPDATE
                SET keep = excluded.keep, retained_from = greatest(r.retained_from, now() - r.keep)
                """, kind.name(), (double) kind.keep().toSeconds());
    }

    private boolean isHypertable(String table) {
        return sql.one("""
                SELECT EXISTS (SELECT FROM timescaledb_information.hypertables
                               WHERE hypertable_schema = current_schema AND hypertable_name = $1)
                """, table).getBoolean(0);
    }

    /** Goes owner by owner, because every index starts with the table, peer or router. */
    private void deleteInBatches(String table, RetainedKind kind) {
        String owner = table.startsWith("peer_") ? "peer" : table.startsWith("router_") ? "router" : "table";
        String statement =
                """
                DELETE FROM %1$s WHERE ctid = ANY(ARRAY(
                    SELECT old.ctid FROM %2$s o, LATERAL (
                        SELECT ctid FROM %1$s WHERE %3$s_id = o.id AND time < now() - $1::text::interval
                        ORDER BY time LIMIT $2) old
                    WHERE NOT ($3 AND o.id IN (%4$s)) LIMIT $2))
                """.formatted(table, owner.equals("table") ? "rib_table" : owner, owner, SparedImports.ids(owner));
        int deleted;
        do {
            deleted = sql.run(statement, kind.dropAfter(), DELETE_BATCH, kind.sparesImports())
                    .rowCount();
        } while (deleted == DELETE_BATCH);
    }

    private void setRetentionPolicy(String relation, RetainedKind kind) {
        sql.run("SELECT set_retention_policy($1, $2::text::interval)::text", relation, kind.dropAfter());
    }

    /** A refresh over minutes that have been dropped would erase their hours and days. */
    private void setRefreshPolicy(String aggregate) {
        String reach = kind("churn_minute").keep().minusHours(12).toSeconds() + " seconds";
        sql.run("SELECT set_refresh_policy($1, $2::text::interval)::text", aggregate, reach);
    }

    /** The state in which a table entered the window stays, and so do the confirmations that it refers to. */
    private void pruneTableStates(RetainedKind history) {
        sql.run("""
                WITH entered AS (
                    SELECT e.* FROM rib_table t, LATERAL (
                        SELECT table_id, time, least(time, returning_since, CASE WHEN visible_from < generation THEN (
                            SELECT max(time) FROM route_return WHERE table_id = t.id AND shelf < 0 AND time <= e.time) END) AS needed_from
                        FROM table_event e
                        WHERE table_id = t.id AND time <= now() - $1::text::interval ORDER BY time DESC LIMIT 1) e
                    WHERE t.id NOT IN (%s)
                ), returns AS (
                    DELETE FROM route_return r USING entered
                    WHERE r.table_id = entered.table_id AND r.time < entered.needed_from
                )
                DELETE FROM table_event e USING entered WHERE e.table_id = entered.table_id AND e.time < entered.time
                """.formatted(SparedImports.ids("table")), history.dropAfter());
    }

    private RetainedKind kind(String name) {
        return kinds.stream()
                .filter(kind -> kind.name().equals(name))
                .findFirst()
                .orElseThrow();
    }
}
