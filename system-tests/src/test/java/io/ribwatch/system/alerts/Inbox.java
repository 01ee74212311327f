package io.ribwatch.system.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.ribwatch.testing.Api;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

/** HTTP receivers on loopback, one for each first part of a path. They answer 202 until told otherwise. */
public final class Inbox implements AutoCloseable {
    /** In place of a status: no answer at all. */
    static final int SILENCE = 0;

    public record Post(String receiver, Headers headers, String body, int status) {
        public JsonNode json() {
            return Api.json(body);
        }

        public String id() {
            return headers.getFirst("webhook-id");
        }
    }

    private final HttpServer server;
    private final List<Post> posts = new CopyOnWriteArrayList<>();
    private final Map<String, Integer> statuses = new ConcurrentHashMap<>();

    public Inbox() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", this::receive);
        server.start();
    }

    public String url(String receiver) {
        return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + receiver + "/" + AlertStack.SECRET;
    }

    void answer(String receiver, int status) {
        statuses.put(receiver, status);
    }

    public void clear() {
        posts.clear();
    }

    public List<Post> posts(String receiver) {
        return posts.stream().filter(post -> post.receiver.equals(receiver)).toList();
    }

    List<Post> posts(String receiver, String containing) {
        return posts(receiver).stream()
                .filter(post -> post.body.contains(containing))
                .toList();
    }

    private void receive(HttpExchange exchange) throws IOException {
        String receiver = exchange.getRequestURI().getPath().split("/", -1)[1];
        int status = statuses.getOrDefault(receiver, 202);
        posts.add(new Post(
                receiver,
                exchange.getRequestHeaders(),
                new String(exchange.getRequestBody().readAllBytes(), UTF_8),
                status));
        if (status != SILENCE) {
            exchange.sendResponseHeaders(status, -1);
            exchange.close();
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
