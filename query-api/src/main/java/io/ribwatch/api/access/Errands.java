package io.ribwatch.api.access;

import io.vertx.core.Future;
import io.vertx.core.http.HttpServerRequest;
import jakarta.inject.Singleton;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;

/** Lets the API ask itself on behalf of a request that it admitted, with a random ticket that lasts for one answer. */
@Singleton
public final class Errands {
    public static final String HEADER = "Ribwatch-Errand";

    private final Map<String, Caller> tickets = new ConcurrentHashMap<>();

    public <T> Future<T> run(Caller caller, Function<String, Future<T>> errand) {
        String ticket = UUID.randomUUID().toString();
        tickets.put(ticket, caller);
        return Future.succeededFuture(ticket).compose(errand).onComplete(done -> tickets.remove(ticket));
    }

    Optional<Caller> sender(HttpServerRequest request) {
        return Optional.ofNullable(request.getHeader(HEADER)).map(tickets::get);
    }
}
