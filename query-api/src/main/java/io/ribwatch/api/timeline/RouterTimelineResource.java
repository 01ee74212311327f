package io.ribwatch.api.timeline;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.Query;
import io.smallrye.mutiny.Uni;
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
    @Operation(summary = "A router's connections and disconnections", description = "Newest first.")
    public Uni<Page<RouterEvent>> listRouterEvents(@PathParam("id") String id, @Context Query query) {
        return Timeline.ROUTER_EVENTS.page(database, id, query, RouterEvent::of);
    }
}
