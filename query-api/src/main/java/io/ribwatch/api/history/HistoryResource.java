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

@Path("/api/v1/history")
@Tag(name = "History")
public final class HistoryResource {
    private final HistorySearch search;

    HistoryResource(HistorySearch search) {
        this.search = search;
    }

    @GET
    @Operation(
            operationId = "list_history",
            summary = "Changes to routes",
            description =
                    "Newest first. A table's first dump is not listed. A filter on attributes matches `before` or `after`.")
    public Uni<Page<Change>> list(@Context HttpServerRequest request) {
        return search.changes(Endpoint.LIST_HISTORY.read(request));
    }
}
