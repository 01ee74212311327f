package io.ribwatch.api.http;

import io.quarkus.smallrye.openapi.OpenApiFilter;
import java.util.Locale;
import org.eclipse.microprofile.openapi.OASFactory;
import org.eclipse.microprofile.openapi.OASFilter;
import org.eclipse.microprofile.openapi.models.Operation;
import org.eclipse.microprofile.openapi.models.media.Schema;
import org.eclipse.microprofile.openapi.models.parameters.Parameter;

/** Adds each operation's query parameters and its error response to the OpenAPI document. */
@OpenApiFilter(stages = OpenApiFilter.RunStage.BUILD)
public final class ApiDocument implements OASFilter {
    @Override
    public Operation filterOperation(Operation operation) {
        Endpoint endpoint = Endpoint.valueOf(operation.getOperationId().toUpperCase(Locale.ROOT));
        for (Param param : endpoint.parameters()) {
            // Swagger UI would send an example as a value, so it is only part of the description.
            operation.addParameter(OASFactory.createParameter()
                    .name(param.toString())
                    .in(Parameter.In.QUERY)
                    .required(endpoint.requires(param))
                    .description(
                            param.description + (param.example.isEmpty() ? "" : " Example: `" + param.example + "`"))
                    .schema(OASFactory.createSchema()
                            .addType(param == Param.LIMIT ? Schema.SchemaType.INTEGER : Schema.SchemaType.STRING)));
        }
        operation
                .getResponses()
                .addAPIResponse(
                        "default",
                        OASFactory.createAPIResponse()
                                .description("An RFC 9457 problem that names the cause.")
                                .content(OASFactory.createContent()
                                        .addMediaType(
                                                Problem.MEDIA_TYPE,
                                                OASFactory.createMediaType()
                                                        .schema(OASFactory.createSchema()
                                                                .ref("Problem")))));
        return operation;
    }
}
