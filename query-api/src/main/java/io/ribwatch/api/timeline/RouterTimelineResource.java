package io.ribwatch.api.timeline;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Page;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/routers")
@Tag(name = "History")
public final class RouterTimelineResource {
    private final Database database;

    RouterTimelineResource(Database database) {
        this.database = database;
    }

    @GET
    @Path("{id}/events")
    @Operation(
            operationId = "list_router_events",
            summary = "A router's connections and disconnections",
            description = "Newest first.")
    public Uni<Page<RouterEvent>> events(@PathParam("id") String id, @Context HttpServerRequest request) {
        return Timeline.ROUTER_EVENTS.page(database, id, Endpoint.LIST_ROUTER_EVENTS.read(request), RouterEvent::of);
    }
}
