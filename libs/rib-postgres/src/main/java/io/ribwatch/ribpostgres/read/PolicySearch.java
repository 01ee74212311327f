package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.bmp.View;
import io.smallrye.mutiny.Uni;
import org.jspecify.annotations.Nullable;

/** Finds a page of the routes that differ between two synced views of a peer, those before and after its policy, by a {@link RouteScan}. */
public final class PolicySearch {
    private static final String JUDGE = """
            SELECT page.table_id, d.prefix::text AS prefix_text, encode(d.key, 'hex') AS key_hex, name.*, page.old_detail, page.new_detail,
                (%1$s WHERE a.id = page.old_attributes) AS old_set,
                (%1$s WHERE a.id = page.new_attributes) AS new_set, page.old_attributes, page.new_attributes
            FROM (
                SELECT asked.table_id, asked.turn, found.*
                FROM unnest(:tables::integer[], :firsts::integer[], :lasts::integer[]) WITH ORDINALITY AS asked (table_id, first, last, turn)
                CROSS JOIN LATERAL (
                    SELECT a.snapshot AS pre, b.snapshot AS post
                    FROM rib_table own JOIN rib_table other USING (peer_id, family), rib_table_at(own.id, NULL) a, rib_table_at(other.id, NULL) b
                    WHERE own.id = asked.table_id AND other.view = :post_view OFFSET 0) t
                CROSS JOIN LATERAL (
                    SELECT c.*, was.attributes AS old_attributes, was.detail AS old_detail, became.attributes AS new_attributes, became.detail AS new_detail
                    FROM unnest((:destinations::integer[])[asked.first : asked.last]) WITH ORDINALITY AS c (destination, place)
                    LEFT JOIN LATERAL (SELECT * FROM rib_internal_route(t.pre, NULL, c.destination, NULL) OFFSET 0) was ON true
                    LEFT JOIN LATERAL (SELECT * FROM rib_internal_route(t.post, NULL, c.destination, NULL) OFFSET 0) became ON true
                    WHERE (was.attributes, was.detail -> 'labels') IS DISTINCT FROM (became.attributes, became.detail -> 'labels')
                        AND (:change::text IS NULL OR :change = CASE WHEN was.attributes IS NULL THEN 'added'
                                                                     WHEN became.attributes IS NULL THEN 'dropped' ELSE 'changed' END)
                    ORDER BY c.place LIMIT (SELECT :rows::integer)) found
                ORDER BY asked.turn, found.place LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL (SELECT prefix, key FROM rib_internal_destination WHERE number = page.destination OFFSET 0) d
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.turn, page.place
            """.formatted(SetColumns.SELECT);

    // Both tables number their destinations alike, so they are compared block by block.
    private static final String GATHER = """
            SELECT v.destination
            FROM (SELECT other.id FROM rib_table own JOIN rib_table other USING (peer_id, family)
                  WHERE own.id = asked.id AND other.view = :post_view OFFSET 0) other, LATERAL (
                SELECT destination FROM (
                    SELECT generate_series(block << 6, block << 6 | 63) AS destination, pre.slots AS old_slots, pre.attributes AS olds,
                        post.slots AS new_slots, post.attributes AS news
                    FROM (SELECT * FROM rib_internal_block WHERE table_id = asked.id OFFSET 0) pre
                    FULL JOIN (SELECT * FROM rib_internal_block WHERE table_id = other.id OFFSET 0) post USING (block)) slot,
                    LATERAL (SELECT olds[rib_internal_place(old_slots, destination)] AS was,
                                 news[rib_internal_place(new_slots, destination)] AS became) version
                WHERE (was IS DISTINCT FROM became OR rib_internal_has_detail(old_slots, destination) OR rib_internal_has_detail(new_slots, destination))
                    AND (:change::text IS NULL OR :change = CASE WHEN was IS NULL THEN 'added' WHEN became IS NULL THEN 'dropped' ELSE 'changed' END)
                OFFSET 0) v
            """;

    private PolicySearch() {}

    /**
     * @param query chooses the tables before policy, and routes by prefix and route distinguisher. It is no longest match
     * @param change dropped, changed or added; null for all three
     * @param after the last route of the page before, or null
     */
    public static Uni<Findings<RouteDifference, RouteId>> find(
            Snapshot snapshot,
            RouteQuery query,
            View post,
            @Nullable String change,
            @Nullable RouteId after,
            int rows,
            Effort effort) {
        RouteScan.Search<RouteDifference> search = new RouteScan.Search<>(
                RouteScan.Kind.ABSENCES,
                JUDGE,
                GATHER,
                null,
                null,
                row -> RouteDifference.of(row, query.confederation()));
        Arguments arguments = SqlFilter.of(query)
                .arguments()
                .with("post_view", post.toString())
                .with("change", change);
        return RouteScan.run(snapshot, search, query, arguments, after, rows, effort);
    }
}
