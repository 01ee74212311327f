package io.ribwatch.api.export;

import static io.smallrye.openapi.runtime.io.Format.JSON;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.quarkus.smallrye.openapi.runtime.OpenApiConstants;
import io.quarkus.smallrye.openapi.runtime.OpenApiDocumentService;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.access.Authenticator;
import io.ribwatch.api.access.Gate;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.http.Refusals;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.MIMEHeader;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Semaphore;

/**
 * Takes over each request for a list as CSV or JSON Lines, after the gate has admitted it. That takes two steps: the
 * format is read before the request is routed, and {@link ExportFilter} starts the export once routing has found
 * the list's method.
 */
@Singleton
final class Exports {
    private final ObjectMapper json;
    private final Authenticator authenticator;
    private final Refusals refusals;
    private final ApiSettings settings;
    private final Semaphore places;
    private final OpenApiDocumentService documents;
    private volatile List<Listing> lists = List.of();

    Exports(
            ObjectMapper json,
            Authenticator authenticator,
            Refusals refusals,
            ApiSettings settings,
            OpenApiDocumentService documents) {
        this.json = json;
        this.authenticator = authenticator;
        this.refusals = refusals;
        this.settings = settings;
        places = new Semaphore(settings.maxExports());
        this.documents = documents;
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
            lists().stream()
                    .filter(list ->
                            list.path().matcher(exchange.normalizedPath()).matches())
                    .findFirst()
                    .ifPresent(list -> prepare(exchange, list, format.get(), query));
            exchange.next();
        } else if (named.isPresent()) {
            // Without a query of its own, a new path would keep the old one.
            exchange.reroute(exchange.request().path() + "?" + query.encoded());
        } else {
            exchange.next();
        }
    }

    /** Read at their first use, because Quarkus may prepare the document after it has made this. */
    private List<Listing> lists() {
        if (lists.isEmpty()) {
            byte[] document = documents.getDocument(OpenApiConstants.DEFAULT_DOCUMENT_NAME, JSON);
            try {
                lists = Listing.allIn(json.readTree(document));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        return lists;
    }

    private void prepare(RoutingContext exchange, Listing list, Format format, RawQuery query) {
        if (!places.tryAcquire()) {
            throw ProblemException.unavailable(settings.maxExports()
                    + " exports are running. Try again when one has ended, or raise ribwatch.api.max-exports.");
        }
        exchange.addEndHandler(ended -> places.release());
        exchange.put(ExportFilter.EXPORT, new Export(exchange, list, format, query, json, authenticator, refusals));
        // Routing would refuse any other type.
        exchange.request().headers().set("Accept", "application/json");
    }
}
