package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.RouteQuery;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import org.jspecify.annotations.Nullable;

/** Finds a page of the present routes whose RPKI state would change if one VRP were added or removed. */
public final class WhatIfSearch {
    // before and after are how well the VRPs fit the route, as they are and as they would be.
    private static final String JUDGE = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, page.stale, name.*,
                page.origin_asn, page.as_path, fit_state(before) AS old_state, fit_reason(before) AS old_reason,
                fit_state(after) AS new_state, fit_reason(after) AS new_reason
            FROM (
                SELECT asked.table_id, asked.turn, found.*
                FROM unnest(:tables::integer[], :firsts::integer[], :lasts::integer[]) WITH ORDINALITY AS asked (table_id, first, last, turn),
                    rib_table_at(asked.table_id, NULL) t, LATERAL (
                    SELECT c.place, v.*
                    FROM unnest((:destinations::integer[])[asked.first : asked.last]) WITH ORDINALITY AS c (destination, place), LATERAL (
                        SELECT d.prefix, d.key, v.stale, a.*, fit.before, greatest(fit.others,
                            CASE WHEN :add THEN vrp_fit(d.prefix, a.origin_asn, :asn::bigint, :max_length::integer) END) AS after
                        FROM rib_internal_route(t.snapshot, NULL, c.destination, NULL) v,
                            LATERAL (SELECT prefix, key FROM rib_internal_destination WHERE number = c.destination OFFSET 0) d,
                            LATERAL (SELECT as_path, shown_origin(:filter, origin_asn, as_path) AS origin_asn
                                     FROM rib_attributes WHERE id = v.attributes OFFSET 0) a,
                            LATERAL (SELECT max(fit) AS before,
                                         max(fit) FILTER (WHERE (prefix, asn, max_length) <> (:prefix::text::inet, :asn, :max_length)) AS others
                                     FROM covering_vrps(d.prefix, 'infinity'), vrp_fit(d.prefix, a.origin_asn, asn, max_length) AS fit) fit
                        OFFSET 0) v
                    WHERE fit_state(before) <> fit_state(after)
                    ORDER BY c.place LIMIT (SELECT :rows::integer)) found
                ORDER BY asked.turn, found.place LIMIT (SELECT :rows::integer)) page
            CROSS JOIN LATERAL rib_table_name(page.table_id) name
            ORDER BY page.turn, page.place
            """;

    /** The VRP whose prefix is that of the query. */
    public record Change(boolean add, long asn, int maxLength) {}

    private WhatIfSearch() {}

    /**
     * @param query of all routes that the VRP's prefix covers
     * @param after the last route of the page before, or null
     */
    public static Uni<Findings<Row, RouteId>> find(
            Snapshot snapshot, RouteQuery query, Change change, @Nullable RouteId after, int rows, Effort effort) {
        Arguments arguments = SqlFilter.of(query)
                .withoutRetired()
                .unicastOnly()
                .arguments()
                .with("at", null)
                .with("add", change.add)
                .with("asn", change.asn)
                .with("max_length", change.maxLength);
        return RouteScan.run(
                snapshot, RouteSearch.<Row>ofPresentRoutes(JUDGE, row -> row), query, arguments, after, rows, effort);
    }
}
