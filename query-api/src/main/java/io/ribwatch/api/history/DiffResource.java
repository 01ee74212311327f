package io.ribwatch.api.history;

import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Page;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/routes/diff")
@Tag(name = "History")
public final class DiffResource {
    private final DiffSearch search;

    DiffResource(DiffSearch search) {
        this.search = search;
    }

    @GET
    @Operation(
            operationId = "diff_routes",
            summary = "Routes that differ between two moments",
            description =
                    "Compares the RIB at `from` with the RIB at `to`, which is now by default. Peer Downs and first dumps count.")
    public Uni<Page<Difference>> list(@Context HttpServerRequest request) {
        return search.differences(Endpoint.DIFF_ROUTES.read(request));
    }
}
