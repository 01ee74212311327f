package io.ribwatch.api.rpki;

import io.ribwatch.api.database.Arguments;
import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Sql;
import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.routes.Position;
import io.ribwatch.api.routes.PrefixMatch;
import io.ribwatch.api.routes.Present;
import io.ribwatch.api.routes.TableWalk;
import io.ribwatch.api.tables.TableFilter;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.rpki.Asn;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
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
            FROM attribute_set a
            CROSS JOIN LATERAL (
                SELECT max(fit) AS before, max(fit) FILTER (WHERE NOT {the_vrp}) AS others
                FROM covering_vrps(v.prefix, 'infinity'), vrp_fit(v.prefix, a.origin_asn, asn, max_length) AS fit) fit
            WHERE a.id = v.attributes OFFSET 0
            """, Map.of("the_vrp", THE_VRP));

    private static final String CHANGES = "(SELECT fit_state(before) <> fit_state(after) FROM (" + FITS + ") fits)";
    private static final String SELECT = """
            SELECT page.table_id, page.prefix::text AS prefix_text, encode(page.key, 'hex') AS key_hex, page.stale, name.*,
                fits.origin_asn, fits.as_path, fit_state(before) AS old_state, fit_reason(before) AS old_reason,
                fit_state(after) AS new_state, fit_reason(after) AS new_reason
            FROM ({page}) page
            CROSS JOIN LATERAL (SELECT page.prefix, page.attributes) v
            CROSS JOIN LATERAL ({fits}) fits
            {name}
            ORDER BY page.table_id, page.prefix, page.key
            """;

    private final Database database;

    WhatIfResource(Database database) {
        this.database = database;
    }

    @GET
    @Operation(
            operationId = "what_if",
            summary = "Routes whose state would change if a VRP were added or removed",
            description =
                    "Table by table, in order of prefix. 400 if the VRP to remove does not exist, and 409 without RPKI data.")
    public Uni<Page<Effect>> list(@Context HttpServerRequest request) {
        Query query = Endpoint.WHAT_IF.read(request);
        Prefix prefix = query.required(Param.PREFIX, Prefix::parse);
        int maxLength = query.optional(Param.MAX_LENGTH, text -> (int)
                        Values.number(text, prefix.length(), prefix.address().bits()))
                .orElse(prefix.length());
        Vrp vrp = new Vrp(prefix, maxLength, query.required(Param.ASN, Asn::parse), "");
        boolean add = query.optional(Param.ACTION, text -> Values.oneOf(text, List.of("add", "remove")))
                .orElse("add")
                .equals("add");
        PrefixMatch covered = PrefixMatch.of(prefix, PrefixMatch.Mode.COVERED);
        Present present = new Present();
        String page = TableWalk.page(List.of(present), TableWalk.eachSpan(present.first(covered, CHANGES)));
        String sql = Sql.fill(SELECT, Map.of("page", page, "fits", FITS, "name", TableName.JOIN));
        Arguments arguments = TableFilter.arguments(query)
                .with(covered.arguments())
                .with(TableWalk.after(query.cursor(Position::of)))
                .with("with_retired", false)
                .with("unicast_only", true)
                .with("prefix", prefix.toString())
                .with("asn", vrp.asn())
                .with("max_length", maxLength)
                .with("add", add)
                .with("rows", query.rows());
        return database.read(snapshot -> snapshot.list(PREMISES, arguments, row -> row)
                        .invoke(premises -> check(premises.get(0), vrp, add))
                        .chain(() -> snapshot.list(sql, arguments, row -> row)))
                .map(rows ->
                        query.page(rows, Effect::of, row -> Position.of(row).cursor()));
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
