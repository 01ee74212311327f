package io.ribwatch.api.routers;

import io.ribwatch.api.database.Database;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.routers.Timeline.RouterEvent;
import io.ribwatch.ribpostgres.read.Arguments;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/routers")
@Tag(name = "Routers and peers")
public final class RouterResource {
    private final Database database;
    private final Retirements retirements;

    RouterResource(Database database, Retirements retirements) {
        this.database = database;
        this.retirements = retirements;
    }

    @GET
    @Operation(summary = "Routers", description = "In order of ID, without those that are retired.")
    public Uni<Page<Router>> listRouters(@Context Query query) {
        Arguments range = IdRange.page(query);
        return database.read(snapshot -> snapshot.list(Router.SELECT, range, Records.of(Router.class)))
                .map(routers -> query.page(routers, router -> Cursor.of(router.id())));
    }

    @GET
    @Path("{id}")
    @Operation(summary = "One router", description = "A retired router is not found.")
    public Uni<Router> getRouter(@PathParam("id") String id, @Context Query query) {
        return find(id, Records.of(Router.class));
    }

    @GET
    @Path("{id}/events")
    @Tag(name = "History")
    @Operation(summary = "A router's connections and disconnections", description = "Newest first.")
    public Uni<Page<RouterEvent>> listRouterEvents(@PathParam("id") String id, @Context Query query) {
        return Timeline.ROUTER_EVENTS.page(database, id, query, RouterEvent.class);
    }

    @DELETE
    @Path("{id}")
    @Operation(
            summary = "Retire a router",
            description =
                    "Removes a router that is down or imported, with its peers and routes. Its history stays for as long as retention keeps it. 409 while it is connected.")
    @APIResponse(responseCode = "202", description = "Kafka has the request, and rib-writer will carry it out.")
    public Uni<Response> retireRouter(@PathParam("id") String id, @Context Query query) {
        return find(id, RouterResource::keyIfDown)
                .chain(retirements::ofRouter)
                .map(sent -> Response.accepted().build());
    }

    private static String keyIfDown(Row row) {
        if (row.getString("state").equals("up") && !row.getBoolean("imported")) {
            throw ProblemException.conflict(
                    "Router " + row.getString("name") + " is connected. Stop its BMP session first.");
        }
        return row.getString("key");
    }

    private <T> Uni<T> find(String id, Function<Row, T> reader) {
        Arguments range = IdRange.only("router", id);
        return database.read(snapshot -> snapshot.first(Router.SELECT, range, reader))
                .map(found -> found.orElseThrow(() -> ProblemException.noSuch("router", id)));
    }
}
