package io.ribwatch.api.access;

import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Query;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path(WhoamiResource.PATH)
@Tag(name = "System")
public final class WhoamiResource {
    static final String PATH = "/api/v1/whoami";

    /** Whether the request only asks if it is known, so that "no" is an answer and not a refusal. */
    static boolean takesNobody(HttpServerRequest request) {
        return request.path().equals(PATH) && "true".equals(request.getParam(Param.OPTIONAL.toString()));
    }

    @GET
    @Operation(summary = "The caller's name and role")
    public Uni<Caller> whoami(@Context Query query, @Context HttpServerRequest request) {
        query.flag(Param.OPTIONAL);
        return Uni.createFrom().item(Caller.of(request));
    }
}
