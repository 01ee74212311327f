package io.ribwatch.api.export;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.access.Authenticator;
import io.ribwatch.api.access.Caller;
import io.ribwatch.api.access.Gate;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.http.Refusals;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.MIMEHeader;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/** Takes over each request for a list as CSV or JSON Lines, after the gate has admitted it. */
@Singleton
final class Exports {
    private final Self self;
    private final Authenticator authenticator;
    private final Refusals refusals;
    private final ApiSettings settings;
    private final Semaphore places;
    private volatile List<Listing> lists = List.of();

    Exports(Self self, Authenticator authenticator, Refusals refusals, ApiSettings settings) {
        this.self = self;
        this.authenticator = authenticator;
        this.refusals = refusals;
        this.settings = settings;
        places = new Semaphore(settings.maxExports());
    }

    void install(@Observes Filters filters) {
        filters.register(
                exchange -> {
                    try {
                        route(exchange);
                    } catch (ProblemException e) {
                        refusals.send(exchange, e);
                    }
                },
                Gate.PRIORITY - 1);
    }

    private void route(RoutingContext exchange) {
        if (!exchange.request().method().equals(HttpMethod.GET)
                || !exchange.request().path().startsWith("/api/")) {
            exchange.next();
            return;
        }
        RawQuery asked = RawQuery.of(exchange.request().query());
        Optional<String> named = asked.value(Format.PARAMETER);
        Optional<Format> format = named.isPresent()
                ? Format.named(named.get())
                : Format.accepted(exchange.parsedHeaders().accept().stream()
                        .filter(type -> type.weight() > 0)
                        .map(MIMEHeader::value)
                        .toList());
        RawQuery query = asked.without(Format.PARAMETER);
        if (format.isPresent()) {
            lists(exchange)
                    .map(known -> {
                        known.stream()
                                .filter(list -> list.path()
                                        .matcher(exchange.normalizedPath())
                                        .matches())
                                .findFirst()
                                .ifPresentOrElse(list -> export(exchange, list, format.get(), query), exchange::next);
                        return known;
                    })
                    .onFailure(failure -> refusals.send(exchange, failure));
        } else if (named.isPresent()) {
            // Without a query of its own, a new path would keep the old one.
            exchange.reroute(exchange.request().path() + "?" + query.encoded());
        } else {
            exchange.next();
        }
    }

    private Future<List<Listing>> lists(RoutingContext exchange) {
        return lists.isEmpty()
                ? self.get(exchange.request(), Caller.of(exchange), "/q/openapi?format=json", request -> {})
                        .map(Listing::allIn)
                        .onSuccess(found -> lists = found)
                : Future.succeededFuture(lists);
    }

    private void export(RoutingContext exchange, Listing list, Format format, RawQuery query) {
        if (exchange.response().closed()) {
            return;
        }
        if (!places.tryAcquire()) {
            throw ProblemException.unavailable(settings.maxExports()
                    + " exports are running. Try again when one has ended, or raise ribwatch.api.max-exports.");
        }
        exchange.addEndHandler(ended -> places.release());
        new Export(exchange, list, format, self, authenticator, refusals).start(query);
    }
}
