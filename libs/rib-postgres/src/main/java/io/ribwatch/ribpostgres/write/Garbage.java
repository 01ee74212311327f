package io.ribwatch.ribpostgres.write;

import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.store.Sql;
import java.time.Duration;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Removes attribute sets and (prefix, origin) pairs that no route and no history row refers to, while writers go on.
 * From the moment that {@code collecting} is set, writers pin what they refer to; what they referred to before is in
 * the snapshot from which the candidates are found. Each delete holds the writers' lock, so it sees every pin.
 */
public record Garbage(Sql sql) {
    private static final Logger LOG = Logger.getLogger(Garbage.class);
    private static final long DELETE_BATCH = 5000;

    /** A collection that was cut off is done again at once, since writers are still pinning. */
    public void collectIfDue(Duration interval) {
        if (!sql.one(
                        "SELECT collecting OR collected_at <= now() - make_interval(secs => $1) FROM garbage_state",
                        (double) interval.toSeconds())
                .getBoolean(0)) {
            return;
        }
        setCollecting(true);
        long pairs = remove("""
                SELECT prefix, origin_asn FROM prefix_origin
                EXCEPT SELECT r.prefix, a.origin_asn
                FROM (SELECT prefix, attributes FROM route
                      UNION ALL SELECT prefix, unnest(ARRAY[old_attributes, new_attributes]) FROM route_history) r
                JOIN attribute_set a ON a.id = r.attributes
                """, """
                DELETE FROM prefix_origin p USING garbage g
                WHERE g.n > $1 AND g.n <= $2 AND p.prefix = g.prefix AND p.origin_asn IS NOT DISTINCT FROM g.origin_asn
                    AND NOT EXISTS (SELECT FROM pinned_prefix WHERE prefix = g.prefix)
                """);
        long sets = remove("""
                SELECT id FROM attribute_set
                EXCEPT (SELECT attributes FROM route
                        UNION SELECT unnest(ARRAY[old_attributes, new_attributes]) FROM route_history)
                """, """
                DELETE FROM attribute_set a USING garbage g
                WHERE g.n > $1 AND g.n <= $2 AND a.id = g.id
                    AND NOT EXISTS (SELECT FROM pinned_attribute_set WHERE id = g.id)
                """);
        setCollecting(false);
        if (sets + pairs > 0) {
            LOG.infof("Removed %d attribute sets and %d (prefix, origin) pairs", sets, pairs);
        }
    }

    private void setCollecting(boolean collecting) {
        alone(() -> {
            // Not TRUNCATE, which would wait for a running backup with the writers' lock held.
            sql.script("DELETE FROM pinned_attribute_set; DELETE FROM pinned_prefix");
            return sql.run(
                            "UPDATE garbage_state SET collecting = $1, epoch = epoch + 1, collected_at = now()",
                            collecting)
                    .rowCount();
        });
    }

    private long remove(String candidates, String deleteRange) {
        sql.script(
                "DROP TABLE IF EXISTS pg_temp.garbage; CREATE TEMPORARY TABLE garbage AS SELECT row_number() OVER () AS n, * FROM ("
                        + candidates + ") candidates; CREATE INDEX ON garbage (n); ANALYZE garbage");
        long count = sql.one("SELECT count(*) FROM garbage").getLong(0);
        long removed = 0;
        for (long from = 0; from < count; from += DELETE_BATCH) {
            long after = from;
            removed += alone(
                    () -> sql.run(deleteRange, after, after + DELETE_BATCH).rowCount());
        }
        sql.script("DROP TABLE pg_temp.garbage");
        return removed;
    }

    private int alone(Supplier<Integer> work) {
        return sql.transaction(() -> {
            sql.run("SELECT pg_advisory_xact_lock($1)::text", SchemaLocks.SHARED_ROWS);
            return work.get();
        });
    }
}
