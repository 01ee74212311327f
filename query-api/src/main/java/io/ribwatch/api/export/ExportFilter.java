package io.ribwatch.api.export;

import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.spi.ResteasyReactiveContainerRequestContext;

/** Starts the export that {@link Exports} prepared. Quarkus makes a filter before the settings, so it injects nothing. */
final class ExportFilter {
    static final String EXPORT = Export.class.getName();

    /** Null lets a request go on to its method. An export's response is never sent: it only ends the request. */
    @ServerRequestFilter
    Uni<Response> start(RoutingContext exchange, ResteasyReactiveContainerRequestContext request) {
        Export export = exchange.get(EXPORT);
        if (export == null) {
            return Uni.createFrom().nullItem();
        }
        ListMethod method = new ListMethod(
                (ResteasyReactiveRequestContext) request.getServerRequestContext(),
                exchange.request().path());
        return Uni.createFrom().emitter(over -> {
            exchange.addEndHandler(ended -> over.complete(Response.noContent().build()));
            export.start(method);
        });
    }
}
