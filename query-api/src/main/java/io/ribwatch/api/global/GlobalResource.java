package io.ribwatch.api.global;

import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.rpki.Asn;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1")
@Tag(name = "Global view")
public final class GlobalResource {
    private final PrefixSearch prefixes;
    private final AsSearch systems;

    GlobalResource(PrefixSearch prefixes, AsSearch systems) {
        this.prefixes = prefixes;
        this.systems = systems;
    }

    @GET
    @Path("prefixes")
    @Operation(
            operationId = "list_prefixes",
            summary = "Each unicast prefix and origin, with the peers that see it",
            description = "In order of prefix. A pair that no table has any more is listed while its history is kept.")
    public Uni<Page<PrefixOrigin>> prefixes(@Context HttpServerRequest request) {
        return prefixes.pairs(Endpoint.LIST_PREFIXES.read(request));
    }

    @GET
    @Path("asns/{asn}")
    @Operation(
            operationId = "get_asn",
            summary = "An AS's prefixes, upstreams and downstreams",
            description = "From the unicast routes that are present.")
    public Uni<AutonomousSystem> system(@PathParam("asn") String asn, @Context HttpServerRequest request) {
        Query query = Endpoint.GET_ASN.read(request);
        try {
            return systems.describe(Asn.parse(asn), query);
        } catch (IllegalArgumentException e) {
            throw ProblemException.badParameter(Param.ASN, String.valueOf(e.getMessage()));
        }
    }
}
