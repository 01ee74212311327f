package io.ribwatch.api.mrt;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Retention;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.memory.RequestMemory;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.query.RouteQuery;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/routers/{id}/mrt")
@Tag(name = "Routes")
public final class MrtResource {
    private final Database database;
    private final Networks networks;
    private final RequestMemory memory;

    MrtResource(Database database, Networks networks, RequestMemory memory) {
        this.memory = memory;
        this.database = database;
        this.networks = networks;
    }

    @GET
    @Operation(
            summary = "A router's RIB as MRT",
            description =
                    "One view's IPv4 and IPv6 unicast routes as TABLE_DUMP_V2, now or at a past moment. The header `Ribwatch-Contents` says what is in it and what is left out.")
    @APIResponse(
            responseCode = "200",
            description = "The table dump. One that breaks off ends within a record.",
            content =
                    @Content(
                            mediaType = Download.MEDIA_TYPE,
                            schema = @Schema(type = SchemaType.STRING, format = "binary")))
    public Uni<Void> exportMrt(@PathParam("id") String id, @Context Query query, @Context HttpServerRequest request) {
        RouteQuery asked = Filters.routes(query);
        RouterId router = new RouterId(Values.id("router", id));
        Instant at = asked.at();
        Download download = new Download(request);
        Uni<Void> export = database.readAtLength(snapshot -> networks.resolve(
                                snapshot, asked.tables().withRouter(router))
                        .chain(tables -> Contents.read(snapshot, asked.withTables(tables), id)
                                .call(() -> Retention.HISTORY.require(snapshot, Param.AT, at, at, tables)))
                        .chain(contents -> new TableMerge(snapshot, at, contents, download).run()))
                .onFailure(failure -> download.hasBegun())
                .recoverWithUni(download::breakOff);
        return memory.take(RequestMemory.current().orElseThrow(), TableMerge.MEMORY)
                .chain(() -> export);
    }
}
