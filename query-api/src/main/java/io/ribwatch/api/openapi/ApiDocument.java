package io.ribwatch.api.openapi;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import io.ribwatch.api.export.Format;
import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Param;
import io.ribwatch.api.http.Problem;
import io.ribwatch.api.stream.StreamFilter;
import io.ribwatch.api.stream.StreamRoute;
import java.util.Locale;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.OpenAPI;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.PathItem;
import org.eclipse.microprofile.openapi.models.media.Content;
import org.eclipse.microprofile.openapi.models.media.MediaType;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;
import org.eclipse.microprofile.openapi.models.responses.APIResponse;
import org.eclipse.microprofile.openapi.models.security.SecurityScheme;
import org.jboss.jandex.IndexView;

/** Adds to the OpenAPI document what the resources do not declare: parameters, errors, exports, access and the stream. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class ApiDocument implements OASFilter {
    private final Nullability nullability;

    public ApiDocument(IndexView index) {
        nullability = new Nullability(index);
    }

    @Override
    public Operation filterOperation(Operation operation) {
        // The document passes through its filter more than once, and has the stream from the first time on.
        if (operation.getOperationId().equals("stream")) {
            return operation;
        }
        Endpoint endpoint = Endpoint.ofMethod(operation.getOperationId());
        endpoint.parameters()
                .forEach(param -> operation.addParameter(parameter(param).required(endpoint.requires(param))));
        return operation.operationId(endpoint.name().toLowerCase(Locale.ROOT));
    }

    @Override
    public void filterOpenAPI(OpenAPI document) {
        document.getPaths()
                .addPathItem(StreamRoute.PATH, OASFactory.createPathItem().GET(stream()));
        for (PathItem path : document.getPaths().getPathItems().values()) {
            path.getOperations().forEach((method, operation) -> {
                addErrors(operation, method != PathItem.HttpMethod.GET);
                addExports(document, operation);
            });
        }
        document.getComponents()
                .addSecurityScheme(
                        "bearer",
                        OASFactory.createSecurityScheme()
                                .type(SecurityScheme.Type.HTTP)
                                .scheme("bearer")
                                .description("An API token from `ribwatch token create`, or a JWT of the OIDC issuer."))
                .addSecurityScheme(
                        "proxy",
                        OASFactory.createSecurityScheme()
                                .type(SecurityScheme.Type.APIKEY)
                                .in(SecurityScheme.In.HEADER)
                                .name("Remote-User")
                                .description(
                                        "Set by a reverse proxy, and believed only from `ribwatch.access.proxy-addresses`."));
        document.addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme("bearer"))
                .addSecurityRequirement(OASFactory.createSecurityRequirement().addScheme("proxy"));
        document.getComponents().getSchemas().forEach((name, schema) -> {
            nullability.applyTo(name, schema);
            FieldOrder.applyTo(schema);
            Examples.addTo(schema);
        });
    }

    private static Operation stream() {
        Operation operation = OASFactory.createOperation()
                .operationId("stream")
                .addTag("History")
                .summary("Changes as they happen")
                .description(
                        "Server-sent events, or a WebSocket after an upgrade. Each message is a JSON object whose `type` is `ready`, `route` (an item of `/history`), `table`, `peer`, `router`, `keep-alive` or `dropped`.")
                .responses(OASFactory.createAPIResponses()
                        .addAPIResponse(
                                "200",
                                OASFactory.createAPIResponse()
                                        .description("The stream.")
                                        .content(OASFactory.createContent()
                                                .addMediaType(
                                                        "text/event-stream",
                                                        text().example("data: {\"type\":\"ready\"}\n\n")))));
        Endpoint.STREAM.parameters().forEach(param -> operation.addParameter(parameter(param)));
        return operation.addParameter(parameter(
                StreamFilter.INCLUDE,
                "`dump`, `return` or both: changes that the history does not list. Example: `dump,return`",
                Schema.SchemaType.STRING));
    }

    /** The media types added here are what makes a list exportable. */
    private static void addExports(OpenAPI document, Operation operation) {
        APIResponse ok = operation.getResponses().getAPIResponse("200");
        Content content = ok == null ? null : ok.getContent();
        MediaType json = content == null ? null : content.getMediaType("application/json");
        if (content == null || json == null || json.getSchema() == null) {
            return;
        }
        String reference = json.getSchema().getRef();
        Schema schema = reference == null
                ? json.getSchema()
                : document.getComponents().getSchemas().get(reference.substring(reference.lastIndexOf('/') + 1));
        if (schema != null
                && schema.getProperties() != null
                && schema.getProperties().containsKey("items")) {
            Stream.of(Format.values()).forEach(format -> content.addMediaType(format.mediaType, text()));
            operation.addParameter(parameter(
                    Format.PARAMETER,
                    "`json` (the default) for one page; `csv` or `jsonl` for all pages as one file.",
                    Schema.SchemaType.STRING));
        }
    }

    private static void addErrors(Operation operation, boolean writes) {
        operation.getResponses().addAPIResponse("401", problem("Credentials are missing or not valid."));
        if (writes) {
            operation.getResponses().addAPIResponse("403", problem("The caller is not an operator."));
        }
        operation
                .getResponses()
                .addAPIResponse("429", problem("Too many requests. `Retry-After` has the seconds to wait."))
                .addAPIResponse("default", problem("An RFC 9457 problem that names the cause."));
    }

    private static APIResponse problem(String description) {
        return OASFactory.createAPIResponse()
                .description(description)
                .content(OASFactory.createContent()
                        .addMediaType(
                                Problem.MEDIA_TYPE,
                                OASFactory.createMediaType()
                                        .schema(OASFactory.createSchema().ref("Problem"))));
    }

    private static MediaType text() {
        return OASFactory.createMediaType().schema(OASFactory.createSchema().addType(Schema.SchemaType.STRING));
    }

    /** Swagger UI would send an example as a value, so it is only part of the description. */
    private static Parameter parameter(Param param) {
        return parameter(
                param.toString(),
                param.description + (param.example.isEmpty() ? "" : " Example: `" + param.example + "`"),
                param == Param.LIMIT ? Schema.SchemaType.INTEGER : Schema.SchemaType.STRING);
    }

    private static Parameter parameter(String name, String description, Schema.SchemaType type) {
        return OASFactory.createParameter()
                .name(name)
                .in(Parameter.In.QUERY)
                .description(description)
                .schema(OASFactory.createSchema().addType(type));
    }
}
