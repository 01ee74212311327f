package io.ribwatch.ribpostgres.write;

import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.function.Supplier;
import org.jboss.logging.Logger;

/**
 * Removes the attribute sets, (prefix, origin) pairs and destinations that no route and no history row refers to, while writers
 * go on. From the moment that {@code collecting} is set, writers pin what they refer to. All that is stored then is suspect, and
 * each table clears what it refers to. Each delete holds the writers' lock, so it sees every pin.
 *
 * <p>That reads the whole history, and only the expiry of history makes garbage. So a collection waits until enough has expired to
 * pay for it: a history row is read about four times in its life, however long that is.
 */
public record Garbage(Sql sql) {
    private static final Logger LOG = Logger.getLogger(Garbage.class);
    private static final long DELETE_BATCH = 5000;

    /** So many rows are always worth reading. */
    private static final long FREE_ROWS = 2_000_000;

    private static final long ROWS_PER_EXPIRED = 4;

    /** Small tables are read together, up to about this many routes. */
    private static final long STEP_ROUTES = 100_000;

    /** The rollups tell how much has expired. If they are kept for less time than the history, its window does. */
    private static final String DUE = """
            SELECT collecting, collected_at <= now() - make_interval(secs => $1), history_from <= horizon - keep,
                (SELECT coalesce(sum(routes), 0)::bigint FROM rib_table), changes.kept, changes.expired
            FROM garbage_state, (SELECT keep, now() - keep AS horizon FROM retention WHERE kind = 'history') history, LATERAL (
                SELECT coalesce(sum(announcements + withdrawals) FILTER (WHERE time > horizon - interval '1 day'), 0)::bigint AS kept,
                    coalesce(sum(announcements + withdrawals) FILTER (WHERE time <= horizon - interval '1 day'), 0)::bigint AS expired
                FROM churn_day WHERE time > history_from - interval '1 day'
                    AND (collecting OR collected_at <= now() - make_interval(secs => $1))) changes
            """;

    private static final String SUSPECTS = """
            SET client_min_messages = warning;
            DROP TABLE IF EXISTS pg_temp.unused_set, pg_temp.unused_pair, pg_temp.unused_destination, pg_temp.used;
            CREATE TEMPORARY TABLE unused_set AS SELECT id FROM attribute_set;
            CREATE TEMPORARY TABLE unused_destination AS SELECT number::bigint AS id FROM destination;
            CREATE TEMPORARY TABLE unused_pair AS SELECT id, prefix, origin_asn FROM prefix_origin;
            CREATE TEMPORARY TABLE used (destination integer, attributes bigint);
            CREATE INDEX ON unused_set (id); CREATE INDEX ON unused_destination (id);
            CREATE INDEX ON unused_pair (id); CREATE INDEX ON unused_pair (prefix);
            ANALYZE unused_set, unused_destination, unused_pair
            """;

    private static final String USED = """
            INSERT INTO used
            SELECT destination, attributes[place] FROM (
                SELECT generate_series(block << 6, block << 6 | 63) AS destination, slots, attributes FROM route_block
                WHERE table_id BETWEEN %1$d AND %2$d) slot, rib_internal_place(slots, destination) place
            WHERE place > 0
            UNION
            SELECT destination, unnest(ARRAY[old_attributes, new_attributes]) FROM route_history WHERE table_id BETWEEN %1$d AND %2$d;
            ANALYZE used;
            DELETE FROM unused_set WHERE id IN (SELECT attributes FROM used);
            DELETE FROM unused_destination WHERE id IN (SELECT destination FROM used);
            DELETE FROM unused_pair p USING destination d, used, attribute_set a
            WHERE d.prefix = p.prefix AND used.destination = d.number AND a.id = used.attributes
                AND a.origin_asn & 4294967295 IS NOT DISTINCT FROM p.origin_asn;
            TRUNCATE used; ANALYZE unused_pair
            """;

    /** A collection that was cut off is done again at once, since writers are still pinning. */
    public void collectIfDue(Duration interval) {
        Row state = sql.one(DUE, (double) interval.toSeconds());
        boolean windowHasPassed = state.getBoolean(2);
        if (state.getBoolean(0)
                || (state.getBoolean(1)
                        && (windowHasPassed || isWorthIt(state.getLong(3) + state.getLong(4), state.getLong(5))))) {
            collect();
        }
    }

    /**
     * @param rows the routes and changes that a collection must read
     * @param expired the changes that have left the history since the last
     */
    static boolean isWorthIt(long rows, long expired) {
        return rows <= FREE_ROWS + ROWS_PER_EXPIRED * expired;
    }

    private void collect() {
        setCollecting(true);
        sql.script(SUSPECTS);
        for (Row tables : sql.run("""
                SELECT min(id), max(id) FROM (SELECT id, sum(routes + 1000) OVER (ORDER BY id)::bigint / $1 AS step FROM rib_table) t GROUP BY step
                """, STEP_ROUTES)) {
            sql.script(USED.formatted(tables.getInteger(0), tables.getInteger(1)));
        }
        long pairs = remove("unused_pair", """
                DELETE FROM prefix_origin p USING unused_pair u WHERE u.id > $1 AND u.id <= $2 AND p.id = u.id
                    AND NOT EXISTS (SELECT FROM pinned_prefix WHERE prefix = p.prefix)
                """);
        long destinations = remove("unused_destination", """
                DELETE FROM destination d USING unused_destination u WHERE u.id > $1 AND u.id <= $2 AND d.number = u.id
                    AND NOT EXISTS (SELECT FROM pinned_prefix WHERE prefix = d.prefix AND key = d.key)
                """);
        long sets = remove("unused_set", """
                DELETE FROM attribute_set a USING unused_set u WHERE u.id > $1 AND u.id <= $2 AND a.id = u.id
                    AND NOT EXISTS (SELECT FROM pinned_attribute_set WHERE id = a.digest)
                """);
        remove("(SELECT pack AS id FROM attribute_signature) packs", """
                DELETE FROM attribute_signature s WHERE pack > $1 AND pack <= $2
                    AND NOT EXISTS (SELECT FROM attribute_set WHERE id BETWEEN s.pack * 128 AND s.pack * 128 + 127 OFFSET 0)
                """);
        sql.script("DROP TABLE pg_temp.unused_set, pg_temp.unused_pair, pg_temp.unused_destination, pg_temp.used");
        setCollecting(false);
        if (sets + pairs + destinations > 0) {
            LOG.infof(
                    "Removed %d attribute sets, %d (prefix, origin) pairs and %d destinations",
                    sets, pairs, destinations);
        }
    }

    private void setCollecting(boolean collecting) {
        alone(() -> {
            // Not TRUNCATE, which would wait for a running backup with the writers' lock held.
            sql.script("DELETE FROM pinned_attribute_set; DELETE FROM pinned_prefix");
            return sql.run("""
                    UPDATE garbage_state SET collecting = $1, epoch = epoch + 1, collected_at = now(),
                        history_from = (SELECT now() - keep FROM retention WHERE kind = 'history')
                    """, collecting).rowCount();
        });
    }

    private long remove(String suspects, String deleteRange) {
        String next = "SELECT max(id) FROM (SELECT id FROM " + suspects + " WHERE id > $1 ORDER BY id LIMIT $2) step";
        long removed = 0;
        long done = Long.MIN_VALUE;
        for (Long last; (last = sql.one(next, done, DELETE_BATCH).getLong(0)) != null; done = last) {
            Object[] range = {done, last};
            removed += alone(() -> sql.run(deleteRange, range).rowCount());
        }
        return removed;
    }

    /** Writers wait meanwhile, so no table is read through. */
    private int alone(Supplier<Integer> work) {
        return sql.transaction(() -> {
            sql.script("SET LOCAL enable_hashjoin = off; SET LOCAL enable_mergejoin = off; SET LOCAL jit = off");
            sql.run("SELECT pg_advisory_xact_lock($1)::text", SchemaLocks.SHARED_ROWS);
            return work.get();
        });
    }
}
