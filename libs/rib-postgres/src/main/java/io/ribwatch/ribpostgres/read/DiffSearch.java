package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Finds a page of the routes that differ between two moments, by a {@link RouteScan}. Each candidate is looked up at both moments
 * exactly as {@link RouteSearch} would. For a longest match, the routes of both matches count.
 */
public final class DiffSearch {
    private static final String JUDGE = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, name.*, page.old_detail, page.new_detail,
                (%1$s WHERE a.id = page.old_attributes) AS old_set,
                (%1$s WHERE a.id = page.new_attributes) AS new_set, page.old_attributes, page.new_attributes
            FROM (
                SELECT asked.table_id, asked.turn, found.*
                FROM unnest(:tables::integer[], :firsts::integer[], :lasts::integer[]) WITH ORDINALITY AS asked (table_id, first, last, turn)
                CROSS JOIN LATERAL (
                    SELECT a.snapshot AS before, b.snapshot AS after
                    FROM rib_table_at(asked.table_id, :to) b LEFT JOIN rib_table_at(asked.table_id, :from) a ON true OFFSET 0) t
                CROSS JOIN LATERAL (
                    SELECT * FROM (
                        SELECT held.*, d.*, CASE WHEN :longest THEN masklen(prefix) IN (
                            max(masklen(prefix)) FILTER (WHERE old_attributes IS NOT NULL) OVER (PARTITION BY route_rd(key)),
                            max(masklen(prefix)) FILTER (WHERE new_attributes IS NOT NULL) OVER (PARTITION BY route_rd(key))) END AS longest
                        FROM (SELECT c.*, was.attributes AS old_attributes, was.detail AS old_detail,
                                  became.attributes AS new_attributes, became.detail AS new_detail
                              FROM unnest((:destinations::integer[])[asked.first : asked.last]) WITH ORDINALITY AS c (destination, place)
                              LEFT JOIN LATERAL (SELECT * FROM rib_internal_route(t.before, :from, c.destination, :destinations) OFFSET 0) was ON true
                              LEFT JOIN LATERAL (SELECT * FROM rib_internal_route(t.after, :to, c.destination, :destinations) OFFSET 0) became ON true
                              WHERE :longest OR (was.attributes, was.detail) IS DISTINCT FROM (became.attributes, became.detail)
                              ORDER BY c.place OFFSET 0) held,
                            LATERAL (SELECT prefix, key FROM rib_internal_destination WHERE number = held.destination OFFSET 0) d
                        ORDER BY held.place OFFSET 0) v
                    WHERE (NOT :longest OR longest AND (old_attributes, old_detail) IS DISTINCT FROM (new_attributes, new_detail)
                            AND (asked.table_id, prefix, key) > (:last_table::integer, :last_prefix::text::inet, decode(:last_key, 'hex')))
                        AND (NOT (:by_sets OR :by_rpki) OR (SELECT * FROM version_passes(:filter, prefix, old_attributes, :from))
                            OR (SELECT * FROM version_passes(:filter, prefix, new_attributes, :to)))
                    ORDER BY place LIMIT (SELECT :rows::integer)) found
                ORDER BY asked.turn, found.place LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.turn, page.place
            """.formatted(SetColumns.SELECT);

    /**
     * If a table is synced at both moments, the history between them has all that differs. A route's changes form a chain, so the
     * sum of new less old IDs is its last less its first: zero for flaps that cancel out. Otherwise a dump or a Peer Down may
     * also have put a route in or taken it out, without a change.
     */
    private static final String GATHER = """
            SELECT v.destination
            FROM (SELECT a.snapshot AS before, b.snapshot AS after, a.steady_since IS NOT NULL AND b.steady_since IS NOT NULL AS steady
                  FROM rib_table_at(asked.id, :to) b LEFT JOIN rib_table_at(asked.id, :from) a ON true
                  WHERE a.state <> 'down' OR b.state <> 'down' OFFSET 0) t, LATERAL (
                SELECT destination FROM (
                    SELECT destination, coalesce(new_attributes, 0) - coalesce(old_attributes, 0) AS difference,
                        old_detail IS NOT NULL OR new_detail IS NOT NULL AS detailed
                    FROM rib_internal_change WHERE t.steady AND table_id = asked.id AND time > :from AND time <= :to OFFSET 0) change
                GROUP BY destination HAVING sum(difference) <> 0 OR bool_or(detailed)
                UNION ALL
                SELECT destination FROM rib_internal_change
                WHERE NOT t.steady AND table_id = asked.id AND time > :from AND (time <= :to OR old_since <= :to)
                UNION ALL
                SELECT destination FROM rib_internal_stored(asked.id) v
                WHERE NOT t.steady
                    AND (rib_is_visible(generation, (t.before).visible_from) AND rib_internal_held(t.before, :from, since, destination IN (
                        SELECT destination FROM rib_internal_repeated(asked.id, (t.before).returning_since, :from, NULL)))) IS TRUE
                    <> ((rib_is_visible(generation, (t.after).visible_from) AND rib_internal_held(t.after, :to, since, destination IN (
                        SELECT destination FROM rib_internal_repeated(asked.id, (t.after).returning_since, :to, NULL)))) IS TRUE)
                OFFSET 0) v
            """;

    private DiffSearch() {}

    /** @param after the last route of the page before, or null */
    public static Uni<Findings<RouteDifference, RouteId>> find(
            Snapshot snapshot,
            RouteQuery query,
            Instant from,
            Instant to,
            @Nullable RouteId after,
            int rows,
            Effort effort) {
        RouteScan.Search<RouteDifference> search = new RouteScan.Search<>(
                RouteScan.Kind.CHANGES,
                JUDGE,
                GATHER,
                null,
                from,
                row -> RouteDifference.of(row, query.confederation()));
        return RouteScan.run(
                snapshot,
                search,
                query,
                SqlFilter.of(query).arguments().with("from", from).with("to", to),
                after,
                rows,
                effort);
    }
}
