package io.ribwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.net.http.WebSocket;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;

/** A WebSocket client of the stream. */
public final class Follower implements WebSocket.Listener, AutoCloseable {
    private final List<JsonNode> messages = new CopyOnWriteArrayList<>();
    private final StringBuilder partial = new StringBuilder();
    private final WebSocket socket;

    public Follower(Api api, String query, UnaryOperator<WebSocket.Builder> options) {
        socket = options.apply(Client.HTTP.newWebSocketBuilder())
                .buildAsync(URI.create("ws://127.0.0.1:" + api.port() + "/api/v1/stream?" + query), this)
                .join();
        Wait.until(() -> assertThat(of("ready")).hasSize(1));
    }

    public Follower(Api api, String query) {
        this(api, query, UnaryOperator.identity());
    }

    public List<JsonNode> of(String type) {
        return messages.stream()
                .filter(message -> message.get("type").asText().equals(type))
                .toList();
    }

    public void awaitRoutes(String... expected) {
        Wait.until(() -> assertThat(of("route").size() + of("dropped").size() * expected.length)
                .isGreaterThanOrEqualTo(expected.length));
        assertThat(of("dropped")).isEmpty();
        assertThat(of("route"))
                .map(route -> Api.line(route, "change", "prefix"))
                .containsExactly(expected);
    }

    @Override
    public CompletionStage<?> onText(WebSocket from, CharSequence text, boolean last) {
        partial.append(text);
        if (last) {
            messages.add(Api.json(partial.toString()));
            partial.setLength(0);
        }
        from.request(1);
        return CompletableFuture.completedFuture(true);
    }

    @Override
    public void close() {
        socket.abort();
    }
}
