package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpki.VrpSet;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import io.vertx.sqlclient.Row;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Works a table's counts out from earlier ones, at the cost of what has changed. First the changes of its routes are counted under
 * the earlier VRPs. Then those of its routes are counted anew whose state the VRPs have changed since.
 */
final class CountUpdate {
    /** With more changes, or more pairs under changed VRPs, the table is read through in steps instead. */
    private static final long MOST = 50_000;

    private record Pair(Prefix prefix, @Nullable Long origin) {}

    private record Period(long from, long to) {}

    private final Sql sql;

    /** The pairs whose state a period has changed, with the state before. Empty if that is not known. */
    private final Map<Period, Optional<Map<Pair, String>>> earlierStates = new HashMap<>();

    CountUpdate(Sql sql) {
        this.sql = sql;
    }

    /** What is remembered holds only for the routes that were stored when it was read. */
    void forget() {
        earlierStates.clear();
    }

    /** Empty if the table has to be read through. */
    Optional<Tally> from(Tally base, VerdictCounter.Due table, VrpSet vrps, long vrpsAt) {
        if (table.at() != base.routesAt && !hasFewChanges(table.table(), base.routesAt, table.at())) {
            return Optional.empty();
        }
        if (earlierStates.size() > 1) {
            forget();
        }
        return earlierStates
                .computeIfAbsent(new Period(base.vrpsAt, vrpsAt), period -> earlierStates(period, vrps))
                .map(earlier -> {
                    Tally tally = base.movedTo(table.at(), vrpsAt);
                    addChanges(
                            tally, table.table(), base.routesAt, pair -> earlier.getOrDefault(pair, state(vrps, pair)));
                    recount(tally, table.table(), earlier, vrps);
                    return tally;
                })
                .filter(tally -> tally.total() == table.routes());
    }

    private boolean hasFewChanges(int table, long from, long to) {
        return from < to && sql.one("""
                SELECT EXISTS (SELECT FROM retention WHERE kind = 'history' AND greatest(retained_from, now() - keep) < from_micros($2))
                    AND NOT EXISTS (SELECT FROM rib_changes_of($1) WHERE time > from_micros($2) AND time <= from_micros($3) OFFSET $4)
                """, table, from, to, MOST).getBoolean(0);
    }

    private Optional<Map<Pair, String>> earlierStates(Period period, VrpSet vrps) {
        Map<Pair, String> earlier = new HashMap<>();
        if (period.from == period.to) {
            return Optional.of(earlier);
        }
        if (sql.one("SELECT EXISTS (SELECT FROM rpki_touched_pairs(from_micros($1)) OFFSET $2)", period.from, MOST)
                        .getBoolean(0)
                || !sql.one("SELECT coalesce(since <= from_micros($1), false) FROM rpki_horizon", period.from)
                        .getBoolean(0)) {
            return Optional.empty();
        }
        for (Row row : sql.run("""
                SELECT text(prefix), origin_asn, (SELECT fit_state(max(vrp_fit(p.prefix, origin_asn, asn, max_length)))
                                                  FROM covering_vrps(p.prefix, from_micros($1)))
                FROM rpki_touched_pairs(from_micros($1)) p
                """, period.from)) {
            Pair pair = pair(row, 1);
            if (!row.getString(2).equals(state(vrps, pair))) {
                earlier.put(pair, row.getString(2));
            }
        }
        return Optional.of(earlier);
    }

    private void addChanges(Tally tally, int table, long from, Function<Pair, String> state) {
        for (Row row : sql.run("""
                SELECT text(prefix), (SELECT origin_asn FROM rib_attributes WHERE id = old_attributes), old_attributes IS NOT NULL,
                    (SELECT origin_asn FROM rib_attributes WHERE id = new_attributes), new_attributes IS NOT NULL
                FROM rib_changes_of($1) WHERE time > from_micros($2) AND time <= from_micros($3)
                """, table, from, tally.routesAt)) {
            tally.add(state.apply(pair(row, 1)), row.getBoolean(2) ? -1 : 0);
            tally.add(state.apply(pair(row, 3)), row.getBoolean(4) ? 1 : 0);
        }
    }

    private void recount(Tally tally, int table, Map<Pair, String> earlier, VrpSet vrps) {
        if (earlier.isEmpty()) {
            return;
        }
        String[] prefixes = earlier.keySet().stream()
                .map(pair -> pair.prefix.toString())
                .distinct()
                .toArray(String[]::new);
        for (Row row : sql.run("""
                SELECT text(r.prefix), (SELECT origin_asn FROM rib_attributes WHERE id = r.attributes)
                FROM rib_table_at($1, from_micros($2)) t, LATERAL (
                    SELECT prefix, attributes FROM rib_routes(t.snapshot, from_micros($2))
                    WHERE prefix = ANY ((SELECT $3::text[]::inet[])::inet[]) OFFSET 0) r
                """, table, tally.routesAt, prefixes)) {
            Pair pair = pair(row, 1);
            String before = earlier.get(pair);
            if (before != null) {
                tally.add(before, -1).add(state(vrps, pair), 1);
            }
        }
    }

    private static Pair pair(Row row, int origin) {
        return new Pair(Prefix.parse(row.getString(0)), row.getLong(origin));
    }

    private static String state(VrpSet vrps, Pair pair) {
        return vrps.validate(pair.prefix, pair.origin).state();
    }
}
