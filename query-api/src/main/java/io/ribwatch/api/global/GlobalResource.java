package io.ribwatch.api.global;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.api.enrichment.Enrichments;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.ribpostgres.read.PrefixSearch;
import io.ribwatch.rpki.Asn;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1")
@Tag(name = "Global view")
public final class GlobalResource {
    private final Networks networks;
    private final AsSearch systems;

    GlobalResource(Networks networks, AsSearch systems) {
        this.networks = networks;
        this.systems = systems;
    }

    @GET
    @Path("prefixes")
    @Operation(
            summary = "Each unicast prefix and origin, with the peers that see it",
            description = "In order of prefix. A pair that no table has any more is listed while its history is kept.")
    public Uni<Page<PrefixOrigin>> listPrefixes(@Context Query query) {
        RouteQuery wanted = Filters.routes(query);
        PrefixSearch.Place after = query.cursor(cursor -> new PrefixSearch.Place(
                        Prefix.parse(cursor.text(0)), Values.number(cursor.text(1), 0, PrefixSearch.NO_ORIGIN)))
                .orElse(null);
        boolean several = query.flag(Param.MULTIPLE_ORIGINS);
        Function<PrefixSearch.Found, Enrichments.Claim> claim =
                pair -> new Enrichments.Claim(pair.prefix(), pair.origin());
        return networks.query((snapshot, network) -> PrefixSearch.find(
                        snapshot, Networks.resolve(wanted, network), several, after, query.rows(), networks.effort())
                .chain(pairs -> Enrichments.read(
                                snapshot, pairs.items().stream().map(claim))
                        .map(outside -> query.page(
                                pairs,
                                pair -> PrefixOrigin.of(pair, outside.on(claim.apply(pair)), network),
                                last -> new PrefixSearch.Place(
                                        last.prefix(), requireNonNullElse(last.origin(), PrefixSearch.NO_ORIGIN)),
                                last -> Cursor.of(last.prefix(), last.origin())))));
    }

    @GET
    @Path("asns/{asn}")
    @Operation(
            summary = "An AS's prefixes, upstreams and downstreams",
            description = "From the unicast routes that are present.")
    public Uni<AutonomousSystem> getAsn(@PathParam("asn") String asn, @Context Query query) {
        try {
            return systems.describe(Asn.parse(asn), Filters.tables(query));
        } catch (IllegalArgumentException e) {
            throw ProblemException.badParameter(Param.ASN, String.valueOf(e.getMessage()));
        }
    }
}
