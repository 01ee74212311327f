package io.ribwatch.api.transfer;

import io.ribwatch.api.http.Page;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/**
 * Hands each {@link Page} to {@link Transfers}. Quarkus would write all of it into direct memory at once, whether or not
 * the client reads. Quarkus makes a filter before the settings, so it injects nothing.
 */
final class PageFilter {
    @ServerResponseFilter
    Uni<Void> send(RoutingContext exchange, ContainerResponseContext response) {
        if (!(response.getEntity() instanceof Page<?> page)
                || exchange.request().method().equals(HttpMethod.HEAD)) {
            return Uni.createFrom().voidItem();
        }
        response.setEntity(null);
        if (exchange.response().closed()) {
            return Uni.createFrom().voidItem();
        }
        return Uni.createFrom().emitter(over -> {
            exchange.addEndHandler(ended -> over.complete(null));
            exchange.<Transfers>get(Transfers.KEY).send(exchange, page);
        });
    }
}
