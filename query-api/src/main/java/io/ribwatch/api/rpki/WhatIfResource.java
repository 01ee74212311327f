package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.api.routes.RouteCursor;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.ribwatch.rpki.Asn;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/what-if")
@Tag(name = "RPKI")
public final class WhatIfResource {
    private static final String THE_VRP =
            "(prefix, asn, max_length) = (:prefix::text::inet, :asn::bigint, :max_length::integer)";
    private static final String PREMISES = Sql.fill("""
            SELECT first_at IS NOT NULL AS known, EXISTS (SELECT FROM vrp WHERE {the_vrp} AND until = 'infinity') AS present FROM rpki_state
            """, Map.of("the_vrp", THE_VRP));

    /** How well the VRPs fit the route {@code v}, as they are and as they would be. */
    private static final String FITS = Sql.fill("""
            SELECT a.origin_asn, a.as_path, fit.before,
                greatest(fit.others, CASE WHEN :add THEN vrp_fit(v.prefix, a.origin_asn, :asn::bigint, :max_length::integer) END) AS after
            FROM (SELECT id, as_path, shown_origin(:filter, origin_asn, as_path) AS origin_asn FROM rib_attributes) a
            CROSS JOIN LATERAL (
                SELECT max(fit) AS before, max(fit) FILTER (WHERE NOT {the_vrp}) AS others
                FROM covering_vrps(v.prefix, 'infinity'), vrp_fit(v.prefix, a.origin_asn, asn, max_length) AS fit) fit
            WHERE a.id = v.attributes OFFSET 0
            """, Map.of("the_vrp", THE_VRP));

    private static final String SELECT = Sql.fill("""
            SELECT v.table_id, v.prefix::text AS prefix_text, encode(v.key, 'hex') AS key_hex, v.stale, name.*,
                fits.origin_asn, fits.as_path, fit_state(before) AS old_state, fit_reason(before) AS old_reason,
                fit_state(after) AS new_state, fit_reason(after) AS new_reason
            FROM (
                SELECT chosen.id AS table_id, found.*
                FROM chosen_tables(:filter) chosen, rib_table_at(chosen.id, NULL) t, LATERAL (
                    SELECT v.* FROM page_spans(:filter, chosen.id, :lows::text[]::inet[], :highs::text[]::inet[]) span, LATERAL (
                        SELECT prefix, key, attributes, stale FROM rib_routes(t.snapshot, NULL) v
                        WHERE in_span(true, v.prefix, v.key, span.prefix, span.key, span.high)
                            AND (SELECT fit_state(before) <> fit_state(after) FROM ({fits}) fits)
                        ORDER BY prefix, key LIMIT :rows) v
                    OFFSET 0) found
                ORDER BY chosen.place, found.prefix, found.key
                LIMIT (SELECT :rows::integer)) v
            CROSS JOIN LATERAL ({fits}) fits
            CROSS JOIN LATERAL rib_table_name(v.table_id) name
            ORDER BY v.table_id, v.prefix, v.key
            """, Map.of("fits", FITS));

    private final Networks networks;

    WhatIfResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Operation(
            summary = "Routes whose state would change if a VRP were added or removed",
            description =
                    "Table by table, in order of prefix. 400 if the VRP to remove does not exist, and 409 without RPKI data.")
    public Uni<Page<Effect>> whatIf(@Context Query query) {
        Prefix prefix = query.required(Param.PREFIX, Prefix::parse);
        int maxLength = query.optional(Param.MAX_LENGTH, text -> (int)
                        Values.number(text, prefix.length(), prefix.address().bits()))
                .orElse(prefix.length());
        Vrp vrp = new Vrp(prefix, maxLength, query.required(Param.ASN, Asn::parse), "");
        boolean add = !"remove".equals(query.choice(Param.ACTION, "add", "remove"));
        RouteQuery asked = RouteQuery.of(Filters.tables(query), new PrefixMatch(prefix, PrefixMatch.Mode.COVERED));
        RouteId after = RouteCursor.after(query);
        return networks.query((snapshot, network) -> {
            Arguments arguments = SqlFilter.of(Networks.resolve(asked, network))
                    .after(after)
                    .withoutRetired()
                    .unicastOnly()
                    .arguments()
                    .with("asn", vrp.asn())
                    .with("max_length", maxLength)
                    .with("add", add)
                    .with("rows", query.rows());
            return snapshot.one(PREMISES, arguments)
                    .invoke(premises -> check(premises, vrp, add))
                    .chain(() -> snapshot.rows(SELECT, arguments))
                    .map(rows -> query.page(
                            rows, row -> Effect.of(row, network), row -> RouteCursor.of(Columns.routeId(row))));
        });
    }

    private static void check(Row premises, Vrp vrp, boolean add) {
        if (!premises.getBoolean("known")) {
            throw ProblemException.conflict(
                    "There is no RPKI data yet, so no route has a state that could change. /api/v1/status shows the sources.");
        }
        if (!add && !premises.getBoolean("present")) {
            throw ProblemException.badRequest("There is no VRP for " + vrp.prefix() + " with AS" + vrp.asn()
                    + " and max_length " + vrp.maxLength() + " to remove. /api/v1/rpki/vrps?prefix=" + vrp.prefix()
                    + " lists those that exist.");
        }
    }
}
