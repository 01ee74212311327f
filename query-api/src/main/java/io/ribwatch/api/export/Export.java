package io.ribwatch.api.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ribwatch.api.access.Authenticator;
import io.ribwatch.api.http.Hangup;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.http.Refusals;
import io.vertx.core.Future;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.nio.channels.ClosedChannelException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** One download. It asks for a page only when the kernel has taken the one before, so it holds one at most. */
final class Export {
    private static final int PAGE_ITEMS = 1000;
    private static final long STALL_MILLIS = 120_000;

    private final RoutingContext exchange;
    private final HttpServerResponse response;
    private final Listing list;
    private final Format format;
    private final Self self;
    private final Authenticator authenticator;
    private final Refusals refusals;
    private @Nullable HttpClientRequest pending;

    Export(
            RoutingContext exchange,
            Listing list,
            Format format,
            Self self,
            Authenticator authenticator,
            Refusals refusals) {
        this.exchange = exchange;
        this.list = list;
        this.format = format;
        this.self = self;
        this.authenticator = authenticator;
        this.refusals = refusals;
        response = exchange.response();
    }

    void start(RawQuery query) {
        exchange.request().resume();
        exchange.addEndHandler(ended -> {
            if (pending != null) {
                pending.reset();
            }
        });
        // A limit that is small or wrong is left for the list to judge.
        boolean resized = list.paged()
                && query.value("limit")
                        .map(limit -> limit.matches("[1-9][0-9]{3}|10000"))
                        .orElse(true);
        fetch(resized ? query.with("limit", Integer.toString(PAGE_ITEMS)) : query);
    }

    private void fetch(RawQuery query) {
        io.vertx.core.Context context = exchange.vertx().getOrCreateContext();
        authenticator
                .identify(exchange.request())
                .onComplete(identity -> context.runOnContext(turn -> {
                    if (identity.failed()) {
                        fail(identity.cause());
                    } else if (!response.closed()) {
                        self.get(
                                        exchange.request(),
                                        identity.result(),
                                        exchange.normalizedPath() + "?" + query.encoded(),
                                        request -> pending = request)
                                .onComplete(answered -> pending = null)
                                .compose(this::write)
                                .onSuccess(next -> next.ifPresentOrElse(
                                        cursor -> fetch(query.with("cursor", cursor)), response::end))
                                .onFailure(this::fail);
                    }
                }));
    }

    /** Yields the next page's cursor. */
    private Future<Optional<String>> write(JsonNode page) {
        StringBuilder text = new StringBuilder();
        if (!response.headWritten()) {
            response.setChunked(true)
                    .putHeader("Content-Type", format.mediaType + "; charset=utf-8")
                    .putHeader(
                            "Content-Disposition",
                            "attachment; filename=\"" + list.name() + "." + format.extension + "\"");
            text.append(format == Format.CSV ? list.csv().header() : "");
        }
        page.path("items")
                .forEach(item -> text.append(format == Format.CSV ? list.csv().line(item) : item + "\n"));
        return send(text.toString()).map(Optional.ofNullable(page.path("next").textValue()));
    }

    private Future<Void> send(String text) {
        long stall = exchange.vertx().setTimer(STALL_MILLIS, timer -> Hangup.now(exchange.request()));
        return response.write(text).onComplete(written -> exchange.vertx().cancelTimer(stall));
    }

    /** After the status has gone out, the answer gets a last line that says so and never gets its proper end. */
    private void fail(Throwable failure) {
        if (response.closed() || failure instanceof ClosedChannelException) {
            return;
        }
        if (!response.headWritten()) {
            refusals.send(exchange, failure);
            return;
        }
        String detail = "INCOMPLETE: "
                + (failure instanceof IOException
                        ? "The connection broke."
                        : Refusals.explain(failure).detail());
        send(format == Format.CSV
                        ? Csv.text(detail) + "\r\n"
                        : JsonNodeFactory.instance.objectNode().put("error", detail) + "\n")
                .onComplete(written -> Hangup.now(exchange.request()));
    }
}
