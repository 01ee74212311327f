package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Finds a page of the routes that differ between two moments. Keys that may differ are streamed in order, and each is
 * looked up at both moments exactly as {@link RouteSearch} would. For a longest match they are the keys of both matches.
 * Otherwise they are those of the history and, unless the table was steady throughout, those that a dump or a Peer Down
 * has put in or taken out.
 */
public final class DiffSearch {
    private static final String DIFFERENCES = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, name.*,
                page.old_attributes, page.old_detail, page.new_attributes, page.new_detail,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.old_attributes) AS old_set,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.new_attributes) AS new_set
            FROM (
                SELECT chosen.id AS table_id, found.*
                FROM chosen_tables(:filter) chosen
                CROSS JOIN LATERAL (
                    SELECT a.snapshot AS before, b.snapshot AS after, (a.steady_since = b.steady_since) IS TRUE AS steady
                    FROM rib_table_at(chosen.id, :to) b LEFT JOIN rib_table_at(chosen.id, :from) a ON true OFFSET 0) t
                CROSS JOIN LATERAL (
                    SELECT v.* FROM page_spans(:filter, chosen.id, :span_lows::text[]::inet[], :span_highs::text[]::inet[]) span
                    CROSS JOIN LATERAL (
                        SELECT k.prefix, k.key, was.attributes AS old_attributes, was.detail AS old_detail,
                            became.attributes AS new_attributes, became.detail AS new_detail
                        FROM (
                            SELECT DISTINCT ON (prefix, key) prefix, key FROM (
                                (SELECT * FROM (
                                     SELECT prefix, key FROM rib_longest_routes(t.before, :from, :prefix::text::inet, :lows::text[]::inet[], :filter)
                                     UNION ALL
                                     SELECT prefix, key FROM rib_longest_routes(t.after, :to, :prefix::text::inet, :lows::text[]::inet[], :filter)
                                     OFFSET 0) v
                                 WHERE :longest AND (prefix, key) >= (span.prefix, span.key) ORDER BY prefix, key OFFSET 0)
                                UNION ALL
                                (SELECT prefix, key FROM rib_routes_toggled(t.before, :from, t.after, :to, :prefix::text::inet)
                                 WHERE NOT :longest AND NOT t.steady
                                     AND in_span(:wide, prefix, key, span.prefix, span.key, span.high) AND key_passes(:filter, prefix, key)
                                 ORDER BY prefix, key OFFSET 0)
                                UNION ALL
                                (SELECT prefix, key FROM rib_change
                                 WHERE NOT :longest AND table_id = chosen.id
                                     AND in_span(:wide, prefix, key, span.prefix, span.key, span.high) AND key_passes(:filter, prefix, key)
                                     -- Over many prefixes the planner may see the bound. For one, the index by route is always right.
                                     AND time > CASE WHEN :wide THEN :from ELSE (SELECT :from) END
                                     AND time <= CASE WHEN t.steady THEN :to ELSE 'infinity' END AND (time <= :to OR old_since <= :to)
                                 ORDER BY prefix, key OFFSET 0)
                                -- A limit of unknown size makes the planner merge the branches, and not sort all that they have.
                                ORDER BY prefix, key LIMIT (SELECT NULL::bigint)) v
                            ORDER BY prefix, key OFFSET 0) k
                        LEFT JOIN LATERAL (
                            SELECT attributes, detail FROM rib_routes(t.before, :from, :prefix::text::inet)
                            WHERE prefix = k.prefix AND key = k.key OFFSET 0) was ON true
                        LEFT JOIN LATERAL (
                            SELECT attributes, detail FROM rib_routes(t.after, :to, :prefix::text::inet)
                            WHERE prefix = k.prefix AND key = k.key OFFSET 0) became ON true
                        WHERE (was.attributes, was.detail) IS DISTINCT FROM (became.attributes, became.detail)
                            AND (NOT :by_attributes OR (SELECT * FROM version_passes(:filter, k.prefix, was.attributes, :from))
                                OR (SELECT * FROM version_passes(:filter, k.prefix, became.attributes, :to)))
                        ORDER BY k.prefix, k.key LIMIT :rows) v
                    OFFSET 0) found
                ORDER BY chosen.place, found.prefix, found.key
                LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.table_id, page.prefix, page.key
            """;

    private DiffSearch() {}

    /** @param after the last route of the page before, or null */
    public static Uni<List<RouteDifference>> find(
            Snapshot snapshot, RouteQuery query, Instant from, Instant to, @Nullable RouteId after, int rows) {
        Arguments arguments = SqlFilter.of(query)
                .after(after)
                .arguments()
                .with(SqlFilter.spans(query.prefixes()))
                .with("from", from)
                .with("to", to)
                .with("rows", rows);
        return snapshot.list(DIFFERENCES, arguments, row -> RouteDifference.of(row, query.confederation()));
    }
}
