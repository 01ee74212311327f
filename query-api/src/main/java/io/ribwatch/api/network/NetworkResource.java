package io.ribwatch.api.network;

import io.ribwatch.api.access.Caller;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.memory.Budget.Account;
import io.ribwatch.api.memory.RequestMemory;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.NetworkText;
import io.smallrye.common.annotation.Blocking;
import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.infrastructure.Infrastructure;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.enums.SchemaType;
import org.eclipse.microprofile.openapi.annotations.media.Content;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.RequestBody;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/network")
@Tag(name = "Network")
public final class NetworkResource {
    private static final String JSON = "application/json";
    private static final String YAML = "application/yaml";

    /** The heap that a byte of the stored file takes while it is turned into YAML. */
    private static final int YAML_WEIGHT = 16;

    public record Applied(
            @Schema(description = "False if the same file was in force already.")
            boolean changed,

            List<String> warnings) {}

    private final StoredFile stored;
    private final MountedFile mounted;
    private final Drafts drafts;
    private final RequestMemory memory;

    NetworkResource(StoredFile stored, MountedFile mounted, Drafts drafts, RequestMemory memory) {
        this.memory = memory;
        this.drafts = drafts;
        this.stored = stored;
        this.mounted = mounted;
    }

    @GET
    @Operation(summary = "The network file that is in force", description = "JSON, unless `Accept` asks for YAML.")
    @APIResponse(
            responseCode = "200",
            description = "The file, without its comments and empty keys.",
            content = {
                @Content(mediaType = JSON, schema = @Schema(type = SchemaType.OBJECT)),
                @Content(mediaType = YAML, schema = @Schema(type = SchemaType.STRING))
            })
    public Uni<Response> getNetwork(@Context Query query, @Context HttpServerRequest request) {
        boolean yaml = asksFor(request, "yaml");
        Account account = RequestMemory.current().orElseThrow();
        return stored.json()
                .call(json -> memory.take(account, yaml ? (long) json.length() * YAML_WEIGHT : 0))
                .emitOn(Infrastructure.getDefaultWorkerPool())
                .map(json -> yaml ? text(YAML, NetworkText.yaml(NetworkFile.of(json))) : text(JSON, json));
    }

    @PUT
    @Blocking
    @Operation(
            summary = "Replace the network file",
            description =
                    "YAML or JSON, whatever the `Content-Type`. A bad file is a 400 that names the line, and changes nothing.")
    public Uni<Applied> replaceNetwork(
            @Context Query query,
            @Context HttpServerRequest request,
            @RequestBody(
                            content = {
                                @Content(mediaType = YAML, schema = @Schema(type = SchemaType.STRING)),
                                @Content(mediaType = JSON, schema = @Schema(type = SchemaType.OBJECT))
                            })
                    byte @Nullable [] body) {
        NetworkFile file;
        try {
            file = NetworkFile.read(new ByteArrayInputStream(body == null ? new byte[0] : body));
        } catch (IOException e) {
            throw ProblemException.badRequest("The network file is refused: " + e.getMessage());
        }
        List<String> warnings = mounted.path().stream()
                .map(path -> path + " replaces this when it changes or the API restarts. Make the change there too.")
                .toList();
        return stored.replace(file, Caller.of(request).name()).map(changed -> new Applied(changed, warnings));
    }

    @GET
    @Path("suggestion")
    @Operation(
            summary = "A network file drafted from what the routers report",
            description = "YAML with the reasons as comments, unless `Accept` asks for JSON. Nothing is applied.")
    @APIResponse(
            responseCode = "200",
            description = "The present file, with the names and roles that could be found.",
            content = {
                @Content(mediaType = YAML, schema = @Schema(type = SchemaType.STRING)),
                @Content(mediaType = JSON, schema = @Schema(type = SchemaType.OBJECT))
            })
    public Uni<Response> suggestNetwork(@Context Query query, @Context HttpServerRequest request) {
        boolean json = asksFor(request, "json") && !asksFor(request, "yaml");
        return drafts.draft()
                .map(draft -> json ? text(JSON, NetworkText.json(draft.file())) : text(YAML, draft.yaml()));
    }

    private static boolean asksFor(HttpServerRequest request, String format) {
        return String.valueOf(request.getHeader("Accept")).contains(format);
    }

    private static Response text(String type, String body) {
        return Response.ok(body, type + ";charset=UTF-8").build();
    }
}
