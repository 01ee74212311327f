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

@Path("/api/v1")
@Tag(name = "Routes")
public final class RouteResource {
    private static final String LINK_STATE = "Routes of the family `link-state`, each described by its `nlri`.";

    private final Routes routes;

    RouteResource(Routes routes) {
        this.routes = routes;
    }

    @GET
    @Path("routes")
    @Operation(
            summary = "Routes, now or at a past moment",
            description =
                    "Table by table, in order of prefix. Some routes have more fields, such as `nlri` and `path_status`.")
    public Uni<Page<Route>> listRoutes(@Context Query query) {
        return routes.page(query, Filters.routes(query), null);
    }

    @GET
    @Path("link-state/nodes")
    @Operation(summary = "BGP-LS nodes", description = LINK_STATE)
    public Uni<Page<Route>> listLinkStateNodes(@Context Query query) {
        return linkState(query, "node");
    }

    @GET
    @Path("link-state/links")
    @Operation(summary = "BGP-LS links", description = LINK_STATE)
    public Uni<Page<Route>> listLinkStateLinks(@Context Query query) {
        return linkState(query, "link");
    }

    @GET
    @Path("link-state/prefixes")
    @Operation(summary = "BGP-LS prefixes", description = LINK_STATE)
    public Uni<Page<Route>> listLinkStatePrefixes(@Context Query query) {
        return linkState(query, "prefix");
    }

    private Uni<Page<Route>> linkState(Query query, String type) {
        return routes.page(
                query, RouteQuery.of(Filters.tables(query).withFamily(Family.LINK_STATE), PrefixMatch.ALL), type);
    }
}
