package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpki.VrpSet;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Counts the verdicts of each unicast table that has changed, longest uncounted first. It goes in small steps with
 * pauses between them, so that it never competes with ingest and no request has to count.
 */
final class VerdictCounter {
    private static final long STEP = 20_000;
    private static final Duration IDLE = Duration.ofSeconds(1);

    /** A table being counted. {@code version} changes with its routes and with the VRPs. */
    private static final class Tally {
        final int tableId;
        final String version;
        final Map<String, Long> byState = new HashMap<>();
        String prefix = "0.0.0.0/0";

        @Nullable
        Buffer key;

        Tally(int tableId, String version) {
            this.tableId = tableId;
            this.version = version;
        }
    }

    private final Sql sql;
    private final int percent;
    private final Map<Integer, String> counted = new HashMap<>();
    private final Deque<Tally> due = new ArrayDeque<>();
    private long notBeforeNanos = System.nanoTime();

    VerdictCounter(Sql sql, int percent) {
        this.sql = sql;
        this.percent = percent;
    }

    /** Works for about the time of one step, unless it is pausing. */
    void advance(VrpSet vrps) {
        long start = System.nanoTime();
        if (percent <= 0 || start - notBeforeNanos < 0) {
            return;
        }
        if (due.isEmpty()) {
            findDue();
        }
        while (!due.isEmpty() && System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(50)) {
            if (step(due.element(), vrps)) {
                store(due.remove());
            }
        }
        long end = System.nanoTime();
        notBeforeNanos = end + Math.max((end - start) * (100 - percent) / percent, due.isEmpty() ? IDLE.toNanos() : 0);
    }

    /** A table is left alone while it is dumped, unless it is small and the writer has nothing more for it. */
    private void findDue() {
        for (Row row : sql.run("""
                SELECT t.id, CASE WHEN t.routes = 0 THEN 'empty' ELSE concat_ws(' ', t.routes, p.changed_at, s.changed_at) END
                FROM rib_table t JOIN rib_peer_activity p USING (peer_id), rpki_state s
                WHERE t.family IN ('ipv4-unicast', 'ipv6-unicast')
                    AND (t.state <> 'syncing' OR t.routes <= $1 AND p.changed_at < now() - interval '2 seconds' AND NOT p.publishing)
                ORDER BY t.routes > $1, (SELECT max(hour) FROM rpki_count WHERE table_id = t.id) NULLS FIRST, t.id
                """, STEP)) {
            if (!row.getString(1).equals(counted.get(row.getInteger(0)))) {
                due.add(new Tally(row.getInteger(0), row.getString(1)));
            }
        }
    }

    /** Tells whether the table is done. */
    private boolean step(Tally tally, VrpSet vrps) {
        RowSet<Row> rows = sql.run("""
                SELECT text(r.prefix), r.key, (SELECT origin_asn FROM rib_attributes WHERE id = r.attributes)
                FROM rib_table_at($1, NULL) t, LATERAL (
                    SELECT prefix, key, attributes FROM rib_routes(t.snapshot, NULL)
                    WHERE (prefix, key) >= ($2::text::inet, coalesce($3 || '\\x00'::bytea, '')) ORDER BY prefix, key LIMIT $4) r
                ORDER BY r.prefix, r.key
                """, tally.tableId, tally.prefix, tally.key, STEP);
        for (Row row : rows) {
            tally.prefix = row.getString(0);
            tally.key = row.getBuffer(1);
            tally.byState.merge(
                    vrps.validate(Prefix.parse(tally.prefix), row.getLong(2)).state(), 1L, Long::sum);
        }
        return rows.size() < STEP;
    }

    private void store(Tally tally) {
        Map<String, Long> counts = tally.byState;
        sql.run(
                """
                INSERT INTO rpki_count (hour, counted_at, table_id, valid, invalid, not_found)
                VALUES (date_trunc('hour', now(), 'UTC'), now(), $1, $2, $3, $4)
                ON CONFLICT (table_id, hour) DO UPDATE SET counted_at = now(), valid = $2, invalid = $3, not_found = $4
                """,
                tally.tableId,
                counts.getOrDefault("valid", 0L),
                counts.getOrDefault("invalid", 0L),
                counts.getOrDefault("not-found", 0L));
        counted.put(tally.tableId, tally.version);
    }
}
