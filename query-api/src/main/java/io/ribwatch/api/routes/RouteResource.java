package io.ribwatch.api.routes;

import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Query;
import io.smallrye.mutiny.Uni;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/routes")
@Tag(name = "Routes")
public final class RouteResource {
    private final Routes routes;

    RouteResource(Routes routes) {
        this.routes = routes;
    }

    @GET
    @Operation(
            summary = "Routes, now or at a past moment",
            description =
                    "Table by table, in order of prefix. Some routes have more fields, such as `nlri` and `path_status`.")
    public Uni<Page<Route>> listRoutes(@Context Query query) {
        return routes.page(query, Filters.routes(query), null);
    }
}
