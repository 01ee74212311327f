package io.ribwatch.api.transfer;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.quarkus.vertx.http.runtime.VertxHttpRecorder;
import io.quarkus.vertx.http.runtime.filters.Filters;
import io.ribwatch.api.access.Gate;
import io.ribwatch.api.http.Hangup;
import io.ribwatch.api.http.JsonStyle;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.api.http.Refusals;
import io.ribwatch.api.memory.Budget.Account;
import io.ribwatch.api.memory.RequestMemory;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.util.List;

/** Gives each admitted request its account of memory, charges its body to that, and sends its page item by item. */
@Singleton
record Transfers(RequestMemory memory, ObjectMapper json, Refusals refusals) {
    static final String KEY = Transfers.class.getName();

    private static final long MAX_NETWORK_FILE = 4 << 20;
    private static final long MAX_OTHER_BODY = 1 << 20;

    // The heap that a byte of a body takes while it is parsed.
    private static final int YAML_WEIGHT = 32;
    private static final int JSON_WEIGHT = 16;

    /** It follows the filter for exports, which may route a request anew. */
    void install(@Observes Filters filters) {
        filters.register(this::admit, Gate.PRIORITY - 2);
    }

    private void admit(RoutingContext exchange) {
        if (!exchange.normalizedPath().startsWith("/api/")) {
            exchange.next();
            return;
        }
        Account account = memory.open();
        exchange.addEndHandler(ended -> account.close());
        exchange.put(KEY, this);
        HttpServerRequest request = exchange.request();
        if (Gate.reads(request)) {
            exchange.next();
            return;
        }
        boolean networkFile = exchange.normalizedPath().matches("/api/v1/network/?");
        long most = networkFile ? MAX_NETWORK_FILE : MAX_OTHER_BODY;
        long length = length(request, most);
        if (length > most) {
            refusals.send(
                    exchange,
                    ProblemException.of(413, "The body has " + length + " bytes, and at most " + most + " are taken."));
            return;
        }
        exchange.put(VertxHttpRecorder.MAX_REQUEST_SIZE_KEY, most);
        memory.take(account, length * (networkFile ? YAML_WEIGHT : JSON_WEIGHT))
                .subscribe()
                .with(taken -> exchange.next(), failure -> refusals.send(exchange, failure));
    }

    private static long length(HttpServerRequest request, long ifUnknown) {
        String stated = request.getHeader("Content-Length");
        if (stated != null) {
            return Long.parseLong(stated);
        }
        // HTTP/2 needs no header to have a body.
        boolean mayHaveBody =
                request.version() == HttpVersion.HTTP_2 || request.headers().contains("Transfer-Encoding");
        return mayHaveBody ? ifUnknown : 0;
    }

    /** A failure after the status has gone out cuts the answer off, which leaves its JSON unfinished. */
    void send(RoutingContext exchange, Page<?> page) {
        List<?> items = page.items();
        exchange.request().resume();
        exchange.response().putHeader("Content-Type", "application/json;charset=UTF-8");
        PacedBody.send(exchange, items.size() + 2, index -> part(page, index).getBytes(UTF_8), true)
                .onFailure(failure -> {
                    if (!exchange.response().headWritten()) {
                        refusals.send(exchange, failure);
                    } else if (!exchange.response().closed()
                            && !(failure instanceof IOException)
                            && !Hangup.isByClient(failure)) {
                        Refusals.explain(failure);
                        Hangup.now(exchange.request());
                    }
                });
    }

    private String part(Page<?> page, int index) {
        if (index == 0) {
            return "{\"items\":[";
        }
        if (index > page.items().size()) {
            return "],\"next\":" + JsonStyle.text(json, page.next()) + ",\"partial\":" + page.partial() + "}";
        }
        return (index == 1 ? "" : ",") + JsonStyle.text(json, page.items().get(index - 1));
    }
}
