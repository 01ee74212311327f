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

@Path("/api/v1/peers")
@Tag(name = "History")
public final class PeerTimelineResource {
    private final Database database;

    PeerTimelineResource(Database database) {
        this.database = database;
    }

    @GET
    @Path("{id}/events")
    @Operation(summary = "A peer's changes of state", description = "Newest first.")
    public Uni<Page<PeerEvent>> listPeerEvents(@PathParam("id") String id, @Context Query query) {
        return Timeline.PEER_EVENTS.page(database, id, query, PeerEvent::of);
    }

    @GET
    @Path("{id}/statistics")
    @Operation(summary = "A peer's BMP statistics", description = "Newest first.")
    public Uni<Page<PeerStatistics>> listPeerStatistics(@PathParam("id") String id, @Context Query query) {
        return Timeline.PEER_STATISTICS.page(database, id, query, PeerStatistics::of);
    }
}
