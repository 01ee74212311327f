package io.ribwatch.api.routes;

import io.ribwatch.api.database.Sql;
import java.util.Map;

/**
 * SQL for what the table {@code chosen.id} holds at one moment. Its queries give prefix, key, since, attributes, detail
 * and stale, and the conditions passed to them refer to a route as {@code v}.
 */
public sealed interface Moment permits Present, Past {
    /** Joins the table's state at this moment to {@code chosen}. The other queries refer to it. */
    String joinState();

    /** All routes that meet a condition on the key which few can meet. */
    String few(String condition);

    /** At least the first {@code :rows} routes in {@link TableWalk}'s span that meet the condition. */
    String first(PrefixMatch match, String condition);

    /** For each route distinguisher, the routes of the longest prefix among {@code :lows}. */
    default String longest() {
        return Sql.fill("""
        SELECT prefix, key, since, attributes, detail, stale
        FROM (SELECT v.*, max(masklen(v.prefix)) OVER (PARTITION BY route_rd(v.key)) AS longest
              FROM unnest(:lows::text[]::inet[]) AS supernet (prefix)
              CROSS JOIN LATERAL ({routes}) v) v
        WHERE masklen(prefix) = longest OFFSET 0
        """, Map.of("routes", few("v.prefix = supernet.prefix AND " + RouteFilter.KEY)));
    }
}
