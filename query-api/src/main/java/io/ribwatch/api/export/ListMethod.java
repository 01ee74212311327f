package io.ribwatch.api.export;

import io.ribwatch.api.http.Endpoint;
import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.RawQuery;
import io.smallrye.mutiny.Uni;
import java.util.Iterator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jboss.resteasy.reactive.server.core.ResteasyReactiveRequestContext;
import org.jboss.resteasy.reactive.server.mapping.RuntimeResource;

/**
 * The resource method that a request was routed to, to be called once for each page. That makes every list exportable
 * with no code of its own. The call goes through the invoker that Quarkus generates, so it needs no reflection.
 *
 * <p>A list's method returns a {@link Uni}, and takes its {@link Query} and its path's parameters, as text and in order.
 */
record ListMethod(ResteasyReactiveRequestContext routed, String path) {
    Uni<?> page(RawQuery query) {
        RuntimeResource method = routed.getTarget();

        Iterator<String> inPath = IntStream.range(
                        0, method.getPathParameterIndexes().size())
                .mapToObj(index -> routed.getPathParam(index, false))
                .iterator();
        try {
            Object[] arguments = Stream.of(method.getParameterTypes())
                    .map(type -> type == Query.class
                            ? Endpoint.ofMethod(method.getJavaMethodName()).read(path, query.encoded())
                            : inPath.next())
                    .toArray();
            return (Uni<?>) method.getInvoker()
                    .invoke(method.getEndpointFactory().createInstance().getInstance(), arguments);
        } catch (Exception e) {
            return Uni.createFrom().failure(e);
        }
    }
}
