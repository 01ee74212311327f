package io.ribwatch.api.export;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.ribwatch.api.access.Authenticator;
import io.ribwatch.api.http.Hangup;
import io.ribwatch.api.http.JsonStyle;
import io.ribwatch.api.http.Page;
import io.ribwatch.api.http.RawQuery;
import io.ribwatch.api.http.Refusals;
import io.ribwatch.api.memory.Budget.Account;
import io.ribwatch.api.memory.RequestMemory;
import io.ribwatch.api.transfer.PacedBody;
import io.ribwatch.ribpostgres.read.NoRoomException;
import io.smallrye.mutiny.subscription.Cancellable;
import io.vertx.core.AsyncResult;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * One download. It reads the next page while it sends one, so it holds two at most. When a page does not fit into
 * memory it asks for a shorter one, reads no page ahead, and works its way up again.
 */
final class Export {
    private static final int FIRST_ITEMS = 1000;
    private static final int PAGE_ITEMS = 2500;
    private static final int SHRINK = 8;

    private final RoutingContext exchange;
    private final HttpServerResponse response;
    private final Listing list;
    private final Format format;
    private final ObjectMapper json;
    private final Authenticator authenticator;
    private final Refusals refusals;
    private final RawQuery asked;
    private Cancellable pending = () -> {};

    /** Whether the download chooses the length of its pages. */
    private boolean resized;

    private int mostItems = PAGE_ITEMS;
    private int items = FIRST_ITEMS;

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
        Optional<String> limit = asked.value("limit");
        // A limit that is wrong is left for the list to judge.
        resized = list.paged() && limit.orElse("1").matches("[1-9][0-9]{0,3}|10000");
        if (resized) {
            mostItems = Math.min(
                    list.continues() ? PAGE_ITEMS : FIRST_ITEMS,
                    limit.map(Integer::parseInt).orElse(PAGE_ITEMS));
            items = Math.min(mostItems, FIRST_ITEMS);
        }
        send(method, asked, fetch(method, asked));
    }

    /** Credentials are checked for each page, so that a download does not outlive them. */
    private Future<Object> fetch(ListMethod method, RawQuery position) {
        RawQuery query = resized ? position.with("limit", Integer.toString(items)) : position;
        RequestMemory.setSplitting(resized && list.continues() && items > 1);
        Promise<Object> page = Promise.promise();
        whenDone(authenticator.identify(exchange.request()), identity -> {
            if (identity.failed()) {
                page.fail(identity.cause());
            } else if (!response.closed()) {
                pending = method.page(query).subscribe().with(page::complete, page::fail);
            }
        });
        return page.future();
    }

    private void send(ListMethod method, RawQuery position, Future<Object> fetched) {
        whenDone(fetched, page -> {
            long held = RequestMemory.current().map(Account::used).orElse(0L);
            Future<Object> ahead = readAhead(method, position, page.result());
            whenDone(fetched.compose(this::write), written -> {
                RequestMemory.current().ifPresent(account -> account.release(Math.min(held, account.used())));
                goOn(method, position, written, ahead);
            });
        });
    }

    private @Nullable Future<Object> readAhead(ListMethod method, RawQuery position, @Nullable Object answer) {
        return resized && items >= FIRST_ITEMS && answer instanceof Page<?> page && page.next() != null
                ? fetch(method, position.with("cursor", page.next()))
                : null;
    }

    private void goOn(
            ListMethod method,
            RawQuery position,
            AsyncResult<Optional<String>> written,
            @Nullable Future<Object> ahead) {
        if (written.cause() instanceof NoRoomException) {
            items = Math.max(1, items / SHRINK);
            send(method, position, fetch(method, position));
        } else if (written.failed()) {
            fail(written.cause());
        } else if (written.result().isPresent()) {
            items = Math.min(mostItems, items + items / 4 + 1);
            RawQuery next = position.with("cursor", written.result().get());
            send(method, next, ahead != null ? ahead : fetch(method, next));
        } else if (!response.closed()) {
            response.end();
        }
    }

    /** In a later turn of the request's context, so that a long download does not grow the stack. */
    private <T> void whenDone(Future<T> work, Consumer<AsyncResult<T>> then) {
        Context context = exchange.vertx().getOrCreateContext();
        work.onComplete(result -> context.runOnContext(turn -> then.accept(result)));
    }

    /** Goes by way of the text, because a tree made directly would keep stored JSON as one opaque value. */
    private JsonNode asTree(Object value) {
        try {
            return json.readTree(JsonStyle.text(json, value));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Yields the next page's cursor. A ranking or a summary is no {@link Page}, but has its fields. */
    private Future<Optional<String>> write(Object answer) {
        if (answer instanceof Page<?> page) {
            return write(page.items().size(), page.items()::get).map(Optional.ofNullable(page.next()));
        }
        JsonNode tree = asTree(answer);
        return write(tree.path("items").size(), tree.path("items")::get)
                .map(Optional.ofNullable(tree.path("next").textValue()));
    }

    private Future<Void> write(int count, IntFunction<Object> item) {
        String header =
                format == Format.CSV && !response.headWritten() ? list.csv().header() : "";
        if (!response.headWritten()) {
            response.putHeader("Content-Type", format.mediaType + "; charset=utf-8")
                    .putHeader(
                            "Content-Disposition",
                            "attachment; filename=\"" + list.name() + "." + format.extension + "\"");
        }
        return PacedBody.send(
                exchange,
                count + 1,
                index -> (index == 0 ? header : line(item.apply(index - 1))).getBytes(UTF_8),
                false);
    }

    private String line(Object item) {
        String text = JsonStyle.text(json, item);
        return format == Format.CSV ? list.csv().line(json, text) : text + "\n";
    }

    /** After the status has gone out, the answer gets a last line that says so and never gets its proper end. */
    private void fail(Throwable failure) {
        if (response.closed() || Hangup.isByClient(failure)) {
            return;
        }
        if (!response.headWritten()) {
            response.headers().remove("Content-Disposition");
            refusals.send(exchange, failure);
            return;
        }
        String detail = "INCOMPLETE: "
                + (failure instanceof IOException
                        ? "The connection broke."
                        : Refusals.explain(failure).detail());
        response.write(
                        format == Format.CSV
                                ? Csv.text(detail) + "\r\n"
                                : JsonNodeFactory.instance.objectNode().put("error", detail) + "\n")
                .onComplete(written -> Hangup.now(exchange.request()));
    }
}
