package io.ribwatch.api.export;

import io.ribwatch.api.http.RawQuery;
import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerRequestInternal;
import io.vertx.core.http.impl.HttpServerRequestWrapper;
import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.mapping.RuntimeResource;

/**
 * The resource method that a request was routed to, to be called once for each page. That makes every list exportable
 * with no code of its own. The call goes through the invoker that Quarkus generates, so it needs no reflection.
 *
 * <p>A list's method returns a {@link Uni}, and takes the request and its path's parameters, as text and in order.
 */
record ListMethod(ResteasyReactiveRequestContext routed, HttpServerRequest request) {
    Uni<?> page(RawQuery query) {
        RuntimeResource method = routed.getTarget();
        HttpServerRequest forPage = new HttpServerRequestWrapper((HttpServerRequestInternal) request) {
            @Override
            public String query() {
                return query.encoded();
            }
        };
        Iterator<String> inPath = IntStream.range(
                        0, method.getPathParameterIndexes().size())
                .mapToObj(index -> routed.getPathParam(index, false))
                .iterator();
        try {
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> type == HttpServerRequest.class ? forPage : inPath.next())
                    .toArray();
            return (Uni<?>) method.getInvoker()
                    .invoke(method.getEndpointFactory().createInstance().getInstance(), arguments);
        } catch (Exception e) {
            return Uni.createFrom().failure(e);
        }
    }
}
