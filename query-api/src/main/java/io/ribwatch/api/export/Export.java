package io.ribwatch.api.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ribwatch.api.access.Authenticator;
import io.ribwatch.api.http.Hangup;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.http.Refusals;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.util.Optional;

/** One download. It asks for a page only when the kernel has taken the one before, so it holds one at most. */
final class Export {
    private static final int PAGE_ITEMS = 1000;
    private static final long STALL_MILLIS = 120_000;

    private final RoutingContext exchange;
    private final HttpServerResponse response;
    private final Listing list;
    private final Format format;
    private final ObjectMapper json;
    private final Authenticator authenticator;
    private final Refusals refusals;
    private final RawQuery asked;
    private Cancellable pending = () -> {};

    Export(
            RoutingContext exchange,
            Listing list,
            Format format,
            RawQuery asked,
            ObjectMapper json,
            Authenticator authenticator,
            Refusals refusals) {
        this.exchange = exchange;
        this.list = list;
        this.format = format;
        this.asked = asked;
        this.json = json;
        this.authenticator = authenticator;
        this.refusals = refusals;
        response = exchange.response();
    }

    void start(ListMethod method) {
        exchange.request().resume();
        exchange.addEndHandler(ended -> pending.cancel());
        // A limit that is small or wrong is left for the list to judge.
        boolean resized = list.paged()
                && asked.value("limit")
                        .map(limit -> limit.matches("[1-9][0-9]{3}|10000"))
                        .orElse(true);
        fetch(method, resized ? asked.with("limit", Integer.toString(PAGE_ITEMS)) : asked);
    }

    /** Credentials are checked for each page, so that a download does not outlive them. */
    private void fetch(ListMethod method, RawQuery query) {
        Context context = exchange.vertx().getOrCreateContext();
        Promise<Object> page = Promise.promise();
        page.future()
                .map(this::asTree)
                .compose(this::write)
                .onSuccess(next ->
                        next.ifPresentOrElse(cursor -> fetch(method, query.with("cursor", cursor)), response::end))
                .onFailure(this::fail);
        authenticator
                .identify(exchange.request())
                .onComplete(identity -> context.runOnContext(turn -> {
                    if (identity.failed()) {
                        fail(identity.cause());
                    } else if (!response.closed()) {
                        pending = method.page(query).subscribe().with(page::complete, page::fail);
                    }
                }));
    }

    /** Goes by way of the page's text, because a tree made directly would keep stored JSON as one opaque value. */
    private JsonNode asTree(Object page) {
        try {
            return json.readTree(json.writeValueAsBytes(page));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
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
