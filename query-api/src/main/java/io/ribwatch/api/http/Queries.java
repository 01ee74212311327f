package io.ribwatch.api.http;

import io.quarkus.arc.Unremovable;
import io.vertx.core.http.HttpServerRequest;
import jakarta.enterprise.inject.Produces;
import org.jboss.resteasy.reactive.server.SimpleResourceInfo;

/** Gives a resource method its {@code @Context Query}. A method that needs none takes it too, which checks the request. */
final class Queries {
    @Produces
    @Unremovable
    Query read(SimpleResourceInfo method, HttpServerRequest request) {
        return Endpoint.ofMethod(method.getMethodName()).read(request.path(), request.query());
    }
}
