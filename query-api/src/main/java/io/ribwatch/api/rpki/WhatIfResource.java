package io.ribwatch.api.rpki;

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
import io.ribwatch.ribpostgres.read.WhatIfSearch;
import io.ribwatch.rpki.Asn;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/rpki/what-if")
@Tag(name = "RPKI")
public final class WhatIfResource {
    private static final String PREMISES = """
            SELECT first_at IS NOT NULL AS known, EXISTS (
                SELECT FROM vrp WHERE (prefix, asn, max_length) = (:prefix::text::inet, :asn::bigint, :max_length::integer)
                    AND until = 'infinity') AS present
            FROM rpki_state
            """;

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
        Arguments named = new Arguments()
                .with("prefix", prefix.toString())
                .with("asn", vrp.asn())
                .with("max_length", maxLength);
        WhatIfSearch.Change change = new WhatIfSearch.Change(add, vrp.asn(), maxLength);
        return networks.query((snapshot, network) -> snapshot.one(PREMISES, named)
                .invoke(premises -> check(premises, vrp, add))
                .chain(() -> WhatIfSearch.find(
                        snapshot, Networks.resolve(asked, network), change, after, query.rows(), networks.effort()))
                .map(found -> query.page(found, row -> Effect.of(row, network), Columns::routeId, RouteCursor::of)));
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
