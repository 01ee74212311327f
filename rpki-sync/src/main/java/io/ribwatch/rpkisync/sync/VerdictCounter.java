package io.ribwatch.rpkisync.sync;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rpki.VrpSet;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the counts of verdicts of each unicast table, longest uncounted first. It goes in small steps with pauses between them, so
 * that it never competes with ingest and no request has to count.
 *
 * <p>A table is read through once, after its first dump. From then on {@link CountUpdate} works each count out from the last.
 */
final class VerdictCounter {
    private static final int STEP = 20_000;
    private static final Duration IDLE = Duration.ofSeconds(1);

    /**
     * A table that has changed.
     *
     * @param version changes with its routes and with the VRPs
     * @param at the moment at which it had these routes
     * @param whole the history will have every change after that. Not so while its peer dumps: all events of an imported dump share a time
     * @param seenAt when it was last seen to have them
     */
    record Due(int table, String version, long routes, long at, boolean whole, long seenAt) {}

    /** A table that is being read through. It keeps to one moment and one set of VRPs. */
    private static final class Reading {
        final Due table;
        final Tally tally;
        final VrpSet vrps;
        int nextPart;

        Reading(Due table, Tally tally, VrpSet vrps) {
            this.table = table;
            this.tally = tally;
            this.vrps = vrps;
        }
    }

    private final Sql sql;
    private final int percent;
    private final CountUpdate update;
    private final Map<Integer, String> counted = new HashMap<>();

    /** For each table, the last count that the next can be worked out from. */
    private final Map<Integer, Tally> bases = new HashMap<>();

    private final Deque<Due> due = new ArrayDeque<>();
    private @Nullable Reading reading;
    private long notBeforeNanos = System.nanoTime();

    VerdictCounter(Sql sql, int percent) {
        this.sql = sql;
        this.percent = percent;
        update = new CountUpdate(sql);
        for (Row row : sql.run("""
                SELECT t.id, to_micros(routes_at), to_micros(vrps_at), valid, invalid, not_found
                FROM rib_table t, LATERAL (SELECT * FROM rpki_count WHERE table_id = t.id ORDER BY hour DESC LIMIT 1) c
                WHERE routes_at IS NOT NULL
                """)) {
            bases.put(
                    row.getInteger(0),
                    new Tally(row.getLong(1), row.getLong(2))
                            .add("valid", row.getLong(3))
                            .add("invalid", row.getLong(4))
                            .add("not-found", row.getLong(5)));
        }
    }

    /** Works for about the time of one step, unless it is pausing. */
    void advance(VrpSet vrps) {
        long start = System.nanoTime();
        if (percent <= 0 || start - notBeforeNanos < 0) {
            return;
        }
        if (due.isEmpty()) {
            update.forget();
            due.addAll(findDue(null));
        }
        while (!due.isEmpty() && System.nanoTime() - start < TimeUnit.MILLISECONDS.toNanos(50)) {
            step(vrps);
        }
        long end = System.nanoTime();
        notBeforeNanos = end + Math.max((end - start) * (100 - percent) / percent, due.isEmpty() ? IDLE.toNanos() : 0);
    }

    /** A table is left alone while it is dumped, unless it is small and the writer has nothing more for it. */
    private List<Due> findDue(@Nullable Integer only) {
        return sql.rows("""
                SELECT t.id, CASE WHEN t.routes = 0 THEN 'empty' ELSE concat_ws(' ', t.routes, p.changed_at, s.changed_at) END,
                    t.routes, to_micros(p.changed_at),
                    t.id IN (SELECT id FROM rib_whole_table) AND t.peer_id NOT IN (SELECT peer_id FROM rib_table WHERE state = 'syncing'),
                    to_micros(now())
                FROM rib_table t JOIN rib_peer_activity p USING (peer_id), rpki_state s
                WHERE t.family IN ('ipv4-unicast', 'ipv6-unicast') AND ($2::integer IS NULL OR t.id = $2)
                    AND (t.state <> 'syncing' OR t.routes <= $1 AND p.changed_at < now() - interval '2 seconds' AND NOT p.publishing)
                ORDER BY t.routes > $1, (SELECT max(hour) FROM rpki_count WHERE table_id = t.id) NULLS FIRST, t.id
                """, (long) STEP, only)
                .map(row -> new Due(
                        row.getInteger(0),
                        row.getString(1),
                        row.getLong(2),
                        row.getLong(3),
                        row.getBoolean(4),
                        row.getLong(5)))
                .filter(table -> !table.version.equals(counted.get(table.table)))
                .toList();
    }

    private void step(VrpSet vrps) {
        if (reading != null) {
            readOn(reading);
            return;
        }
        Due table = due.element();
        long vrpsAt = sql.one("SELECT to_micros(changed_at) FROM rpki_state").getLong(0);
        Optional<Tally> known = table.routes == 0
                ? Optional.of(new Tally(table.at, vrpsAt))
                : Optional.ofNullable(table.whole ? bases.get(table.table) : null)
                        .flatMap(base -> update.from(base, table, vrps, vrpsAt));
        if (known.isPresent()) {
            store(table, known.get());
            return;
        }
        // A large table may have waited for hours behind others that were read through.
        List<Due> present = table.routes > STEP ? findDue(table.table) : List.of(table);
        if (present.isEmpty()) {
            due.remove();
        } else {
            reading = new Reading(present.get(0), new Tally(present.get(0).at, vrpsAt), vrps);
        }
    }

    private void readOn(Reading now) {
        Due table = now.table;
        Integer lastPart = sql.one("SELECT last_part FROM rib_step_end($1, $2, $3)", table.table, now.nextPart, STEP)
                .getInteger(0);
        for (Row row :
                sql.run("""
                SELECT (SELECT origin_asn FROM rib_attributes WHERE id = r.attributes), string_agg(text(r.prefix), ' ')
                FROM rib_table_at($1, from_micros($2)) t, LATERAL (
                    SELECT prefix, attributes FROM rib_all_routes(t.snapshot, from_micros($2), $3, $4) OFFSET 0) r
                GROUP BY r.attributes
                """, table.table, table.at, now.nextPart, requireNonNullElse(lastPart, Integer.MAX_VALUE))) {
            for (String prefix : row.getString(1).split(" ", -1)) {
                now.tally.add(
                        now.vrps.validate(Prefix.parse(prefix), row.getLong(0)).state(), 1);
            }
        }
        if (lastPart != null) {
            now.nextPart = lastPart + 1;
        } else {
            store(table, now.tally);
            reading = null;
        }
    }

    /** Ends the first table's turn. */
    private void store(Due table, Tally tally) {
        boolean isBase = table.whole && tally.total() == table.routes;
        sql.run(
                """
                INSERT INTO rpki_count (hour, counted_at, table_id, valid, invalid, not_found, routes_at, vrps_at)
                VALUES (date_trunc('hour', now(), 'UTC'), from_micros($7), $1, $2, $3, $4, from_micros($5), from_micros($6))
                ON CONFLICT (table_id, hour) DO UPDATE
                SET counted_at = from_micros($7), valid = $2, invalid = $3, not_found = $4, routes_at = from_micros($5), vrps_at = from_micros($6)
                """,
                table.table,
                tally.of("valid"),
                tally.of("invalid"),
                tally.of("not-found"),
                isBase ? tally.routesAt : 0,
                tally.vrpsAt,
                table.seenAt);
        if (isBase) {
            bases.put(table.table, tally);
        }
        counted.put(table.table, table.version);
        due.remove();
    }
}
