package io.ribwatch.api.routes;

import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Query;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.wire.bgp.Family;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/link-state")
@Tag(name = "Routes")
public final class LinkStateResource {
    private static final String DESCRIPTION = "Routes of the family `link-state`, each described by its `nlri`.";

    private final Routes routes;

    LinkStateResource(Routes routes) {
        this.routes = routes;
    }

    @GET
    @Path("nodes")
    @Operation(summary = "BGP-LS nodes", description = DESCRIPTION)
    public Uni<Page<Route>> listLinkStateNodes(@Context Query query) {
        return list(query, "node");
    }

    @GET
    @Path("links")
    @Operation(summary = "BGP-LS links", description = DESCRIPTION)
    public Uni<Page<Route>> listLinkStateLinks(@Context Query query) {
        return list(query, "link");
    }

    @GET
    @Path("prefixes")
    @Operation(summary = "BGP-LS prefixes", description = DESCRIPTION)
    public Uni<Page<Route>> listLinkStatePrefixes(@Context Query query) {
        return list(query, "prefix");
    }

    private Uni<Page<Route>> list(Query query, String type) {
        return routes.page(
                query, RouteQuery.of(Filters.tables(query).withFamily(Family.LINK_STATE), PrefixMatch.ALL), type);
    }
}
