package io.ribwatch.api.openapi;

import io.ribwatch.api.http.Problem;
import jakarta.ws.rs.core.Application;
import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** The heading of the OpenAPI document. */
@OpenAPIDefinition(
        info =
                @Info(
                        title = "Ribwatch",
                        version = "1",
                        description = "The routes that routers report over BMP, now and in the past."),
        components = @Components(schemas = @Schema(name = "Problem", implementation = Problem.class)))
public class RibwatchApi extends Application {}
