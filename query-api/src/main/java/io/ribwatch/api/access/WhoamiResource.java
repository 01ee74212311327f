package io.ribwatch.api.access;

import io.ribwatch.api.http.Query;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/whoami")
@Tag(name = "System")
public final class WhoamiResource {
    @GET
    @Operation(operationId = "whoami", summary = "The caller's name and role")
    public Uni<Caller> get(@Context HttpServerRequest request) {
        Query.parse(request.path(), request.query(), List.of());
        return Uni.createFrom().item(Caller.of(request));
    }
}
