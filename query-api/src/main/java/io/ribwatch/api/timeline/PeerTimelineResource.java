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

@Path("/api/v1/peers")
@Tag(name = "History")
public final class PeerTimelineResource {
    private final Database database;

    PeerTimelineResource(Database database) {
        this.database = database;
    }

    @GET
    @Path("{id}/events")
    @Operation(operationId = "list_peer_events", summary = "A peer's changes of state", description = "Newest first.")
    public Uni<Page<PeerEvent>> events(@PathParam("id") String id, @Context HttpServerRequest request) {
        return Timeline.PEER_EVENTS.page(database, id, Endpoint.LIST_PEER_EVENTS.read(request), PeerEvent::of);
    }

    @GET
    @Path("{id}/statistics")
    @Operation(operationId = "list_peer_statistics", summary = "A peer's BMP statistics", description = "Newest first.")
    public Uni<Page<PeerStatistics>> statistics(@PathParam("id") String id, @Context HttpServerRequest request) {
        return Timeline.PEER_STATISTICS.page(
                database, id, Endpoint.LIST_PEER_STATISTICS.read(request), PeerStatistics::of);
    }
}
