package io.ribwatch.api.routes;

import io.ribwatch.api.database.Sql;
import java.util.Map;

/**
 * The RIB at a past moment: the versions, current or replaced, that were in a table then.
 *
 * @param name of the parameter that holds the time; the table's latest event by then is {@code state_<name>}
 */
public record Past(String name) implements Moment {
    private static final String STATE = """
      LEFT JOIN LATERAL (
          SELECT time, state, visible_from, returning_since FROM table_event
          WHERE table_id = chosen.id AND time <= {time} ORDER BY time DESC LIMIT 1) {state} ON true
      """;

    private static final String CURRENT =
            "{state}.state <> 'down' AND v.since <= {time} AND v.generation >= {state}.visible_from";

    // The subquery does not refer to v, so it is hashed once for a table, and only if a route needs it.
    private static final String RETURNED = """
      ({state}.returning_since IS NULL OR v.since >= {state}.returning_since OR (v.prefix, v.key) IN (
          SELECT back.prefix, back.key
          FROM route_return batch, unnest(batch.prefixes, batch.keys, batch.times) AS back (prefix, key, time)
          WHERE batch.table_id = chosen.id AND batch.time >= {state}.returning_since AND batch.times[1] <= {time}
            AND back.time BETWEEN {state}.returning_since AND {time}
            AND (:prefix::text IS NULL OR back.prefix && :prefix::text::inet)))
      """;

    private static final String VERSIONS = """
      (SELECT v.prefix, v.key, v.since, v.attributes, v.detail, {state}.state = 'stale' AS stale
       FROM route v
       WHERE v.table_id = chosen.id AND {current} AND {condition}
       {end})
      UNION ALL
      (SELECT v.prefix, v.key, v.since, v.attributes, v.detail, {state}.state = 'stale'
       FROM (SELECT table_id, prefix, key, time, old_until, old_since AS since, old_attributes AS attributes, old_detail AS detail
             FROM route_history) v
       WHERE v.table_id = chosen.id AND {state}.state <> 'down' AND v.time > {bound} AND v.attributes IS NOT NULL
         AND v.since <= {time} AND (v.old_until IS NULL OR v.old_until > {time}) AND {condition}
       {end})
      """;

    @Override
    public String joinState() {
        return fill(STATE);
    }

    @Override
    public String few(String condition) {
        return "SELECT * FROM (" + versions(condition, false, "OFFSET 0") + " OFFSET 0) v WHERE " + fill(RETURNED)
                + " OFFSET 0";
    }

    @Override
    public String first(PrefixMatch match, String condition) {
        return versions(
                TableWalk.inSpan(match) + " AND " + condition + " AND " + fill(RETURNED),
                match.isWide(),
                "ORDER BY v.prefix, v.key LIMIT :rows");
    }

    /** Whether the row {@code v} of the route table was in its table at this moment. Never null. */
    public String heldCurrent() {
        return "coalesce(" + fill(CURRENT) + " AND " + fill(RETURNED) + ", false)";
    }

    /**
     * This moment as a bound on the history's time. Over many prefixes the planner may see it, and read the changes since
     * if they are few. For one prefix it may not: the index by route is always right.
     */
    public String bound(boolean wide) {
        return wide ? time() : "(SELECT " + time() + ")";
    }

    private String versions(String condition, boolean wide, String end) {
        return Sql.fill(
                VERSIONS,
                Map.of(
                        "state",
                        "state_" + name,
                        "time",
                        time(),
                        "bound",
                        bound(wide),
                        "current",
                        fill(CURRENT),
                        "condition",
                        condition,
                        "end",
                        end));
    }

    private String fill(String template) {
        return Sql.fill(template, Map.of("state", "state_" + name, "time", time()));
    }

    private String time() {
        return ":" + name + "::timestamptz";
    }
}
