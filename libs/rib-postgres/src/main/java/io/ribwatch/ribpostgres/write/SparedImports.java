package io.ribwatch.ribpostgres.write;

import io.ribwatch.store.Sql;
import java.time.Duration;

/**
 * Imported history is often older than the retention on the day that it arrives. It is spared for a while after the
 * router's latest file, and then ages like any other.
 */
record SparedImports(Sql sql, Duration keep) {
    /** A query for the IDs of the spared routers, or of their peers or tables. */
    static String ids(String owner) {
        return switch (owner) {
            case "router" -> "SELECT id FROM router WHERE spared";
            case "peer" -> "SELECT id FROM peer WHERE router_id IN (" + ids("router") + ")";
            default -> "SELECT id FROM rib_table WHERE peer_id IN (" + ids("peer") + ")";
        };
    }

    /** Readers learn that a router is no longer spared before any of its rows go. */
    void release() {
        sql.run("""
                INSERT INTO retention (kind, keep, retained_from) VALUES ('imports', make_interval(secs => $1), '-infinity')
                ON CONFLICT (kind) DO UPDATE SET keep = excluded.keep
                """, (double) keep.toSeconds());
        sql.run("""
                UPDATE router SET spared = false
                WHERE spared AND (state = 'retired' OR id IN (SELECT router_id FROM spared_import WHERE until < now()))
                """);
    }

    boolean any() {
        return sql.one("SELECT EXISTS (" + ids("router") + ")").getBoolean(0);
    }

    /** Drops a hypertable's old chunks, but for those that a spared import reaches into. */
    void dropOtherChunks(String table, RetainedKind kind) {
        sql.script("CALL suspend_retention_policies()");
        sql.run("SELECT drop_old_chunks($1, $2::text::interval, true)::text", table, kind.dropAfter());
    }
}
