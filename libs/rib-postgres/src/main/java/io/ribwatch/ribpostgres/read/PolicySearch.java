package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.bmp.View;
import io.smallrye.mutiny.Uni;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds a page of the routes that differ between two present views of a peer: those before and after its policy. */
public final class PolicySearch {
    // Both tables are read in key order and merged. An aggregate with its own ORDER BY cannot be hashed, so this
    // streams.
    private static final String EFFECTS = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, name.*,
                page.old_attributes, page.old_detail, page.new_attributes, page.new_detail,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.old_attributes) AS old_set,
                (SELECT to_json(a) FROM rib_attributes a WHERE a.id = page.new_attributes) AS new_set
            FROM (
                SELECT chosen.id AS table_id, found.*
                FROM chosen_tables(:filter) chosen
                CROSS JOIN LATERAL (
                    SELECT a.snapshot AS pre, b.snapshot AS post
                    FROM rib_table own JOIN rib_table other USING (peer_id, family), rib_table_at(own.id, NULL) a, rib_table_at(other.id, NULL) b
                    WHERE own.id = chosen.id AND other.view = :post_view OFFSET 0) t
                CROSS JOIN LATERAL (
                    SELECT v.* FROM page_spans(:filter, chosen.id, :lows::text[]::inet[], :highs::text[]::inet[]) span
                    CROSS JOIN LATERAL (
                        SELECT * FROM (
                            SELECT prefix, key,
                                (array_agg(attributes ORDER BY post) FILTER (WHERE NOT post))[1] AS old_attributes,
                                (array_agg(detail) FILTER (WHERE NOT post))[1] AS old_detail,
                                (array_agg(attributes) FILTER (WHERE post))[1] AS new_attributes,
                                (array_agg(detail) FILTER (WHERE post))[1] AS new_detail
                            FROM ((SELECT prefix, key, attributes, detail, false AS post FROM rib_routes(t.pre, NULL)
                                   WHERE in_span(:wide, prefix, key, span.prefix, span.key, span.high) AND key_passes(:filter, prefix, key)
                                   ORDER BY prefix, key OFFSET 0)
                                  UNION ALL
                                  (SELECT prefix, key, attributes, detail, true FROM rib_routes(t.post, NULL)
                                   WHERE in_span(:wide, prefix, key, span.prefix, span.key, span.high) AND key_passes(:filter, prefix, key)
                                   ORDER BY prefix, key OFFSET 0)
                                  ORDER BY prefix, key LIMIT ALL OFFSET 0) v
                            GROUP BY prefix, key ORDER BY prefix, key) v
                        WHERE (old_attributes, old_detail -> 'labels') IS DISTINCT FROM (new_attributes, new_detail -> 'labels')
                            AND (:change::text IS NULL OR :change = CASE WHEN old_attributes IS NULL THEN 'added'
                                                                         WHEN new_attributes IS NULL THEN 'dropped' ELSE 'changed' END)
                        ORDER BY prefix, key LIMIT :rows) v
                    OFFSET 0) found
                ORDER BY chosen.place, found.prefix, found.key
                LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.table_id, page.prefix, page.key
            """;

    private PolicySearch() {}

    /**
     * @param query chooses the tables before policy, and routes by prefix and route distinguisher. It is no longest match
     * @param change dropped, changed or added; null for all three
     * @param after the last route of the page before, or null
     */
    public static Uni<List<RouteDifference>> find(
            Snapshot snapshot,
            RouteQuery query,
            View post,
            @Nullable String change,
            @Nullable RouteId after,
            int rows) {
        Arguments arguments = SqlFilter.of(query)
                .after(after)
                .arguments()
                .with("post_view", post.toString())
                .with("change", change)
                .with("rows", rows);
        return snapshot.list(EFFECTS, arguments, row -> RouteDifference.of(row, query.confederation()));
    }
}
