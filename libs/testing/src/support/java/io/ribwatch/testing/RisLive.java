package io.ribwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.ServerWebSocket;
import java.net.URI;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * RIS Live on loopback. It holds each request to the service's schema, and sends a message once for each subscription
 * that it matches, as a whole. Closing it fails the test if a request was wrong.
 */
public final class RisLive implements AutoCloseable {
    private static final AtomicLong IDS = new AtomicLong();
    private static final List<String> TYPES = List.of("UPDATE", "OPEN", "NOTIFICATION", "KEEPALIVE", "RIS_PEER_STATE");
    private static final Map<String, Predicate<JsonNode>> FIELDS = Map.of(
            "type", value -> TYPES.contains(value.asText()),
            "path", value -> value.isTextual() && value.asText().matches("\\d+\\$"),
            "prefix",
                    value -> value.isTextual()
                            && Prefix.parseExact(value.asText()).length() > 0,
            "moreSpecific", JsonNode::isBoolean,
            "lessSpecific", JsonNode::isBoolean,
            "socketOptions",
                    value -> value.properties().stream()
                            .allMatch(option ->
                                    List.of("includeRaw", "acknowledge").contains(option.getKey())
                                            && option.getValue().isBoolean()));

    /** A session of a collector, which makes the messages that the service has for it. */
    public record Peer(String host, String address, long asn) {
        /** @param path as JSON, without the peer's own AS */
        public String announce(String path, String... prefixes) {
            ObjectNode data = data("UPDATE").put("origin", "IGP");
            data.set("path", Api.json("[" + asn + "," + path + "]"));
            data.putArray("announcements")
                    .addObject()
                    .put("next_hop", address)
                    .set("prefixes", Api.JSON.valueToTree(prefixes));
            return message("ris_message", data);
        }

        public String withdraw(String... prefixes) {
            ObjectNode data = data("UPDATE");
            Stream.of("path", "community", "announcements").forEach(data::putArray);
            return message("ris_message", data.set("withdrawals", Api.JSON.valueToTree(prefixes)));
        }

        public String state(String state) {
            return message("ris_message", data("STATE").put("state", state));
        }

        private ObjectNode data(String type) {
            return Api.JSON
                    .createObjectNode()
                    .put("timestamp", 1_700_000_000.25)
                    .put("peer", address)
                    .put("peer_asn", Long.toString(asn))
                    .put("id", address + "-" + IDS.incrementAndGet())
                    .put("host", host)
                    .put("type", type);
        }
    }

    private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    private final HttpServer server;
    private final Map<ServerWebSocket, List<JsonNode>> clients = new LinkedHashMap<>();
    private final List<String> faults = new ArrayList<>();
    private boolean away;
    private int connections;

    public RisLive() {
        server = vertx.createHttpServer()
                .requestHandler(this::accept)
                .listen(0, "127.0.0.1")
                .toCompletionStage()
                .toCompletableFuture()
                .join();
    }

    public URI url() {
        return URI.create("ws://127.0.0.1:" + server.actualPort() + "/v1/ws/");
    }

    private synchronized void accept(HttpServerRequest request) {
        if (away) {
            request.response().setStatusCode(503).end();
            return;
        }
        if (request.getParam("client") == null) {
            faults.add("the client does not name itself: " + request.uri());
        }
        request.toWebSocket().onSuccess(this::serve);
    }

    private synchronized void serve(ServerWebSocket socket) {
        connections++;
        clients.put(socket, new ArrayList<>());
        socket.textMessageHandler(text -> answer(socket, text)).closeHandler(closed -> forget(socket));
    }

    private synchronized void forget(ServerWebSocket socket) {
        clients.remove(socket);
    }

    private synchronized void answer(ServerWebSocket socket, String text) {
        List<JsonNode> filters = clients.get(socket);
        if (filters == null) {
            return;
        }
        try {
            JsonNode request = Api.json(text);
            switch (request.path("type").asText()) {
                case "ping" -> socket.writeTextMessage(message("pong", Api.JSON.nullNode()));
                case "ris_subscribe" -> {
                    ObjectNode filter = filter(request.path("data"));
                    filters.add(filter);
                    if (request.at("/data/socketOptions/acknowledge").asBoolean()) {
                        socket.writeTextMessage(message(
                                "ris_subscribe_ok", Api.JSON.createObjectNode().set("subscription", filter)));
                    }
                }
                case "ris_unsubscribe" ->
                    require(filters.remove(filter(request.path("data"))), "there is no such subscription");
                default -> require(false, "the type is unknown");
            }
        } catch (IllegalArgumentException e) {
            faults.add(e.getMessage() + ": " + text);
            socket.writeTextMessage(error(String.valueOf(e.getMessage())));
        }
    }

    /** Of the schema's fields it takes those that it can filter by. */
    private static ObjectNode filter(JsonNode data) {
        data.properties()
                .forEach(field -> require(
                        FIELDS.getOrDefault(field.getKey(), value -> false).test(field.getValue()),
                        field.getKey() + " is wrong"));
        require(
                data.has("prefix")
                        || data.has("path")
                        || data.path("type").asText().equals("RIS_PEER_STATE"),
                "this asks for every route");
        return data.<ObjectNode>deepCopy().without("socketOptions");
    }

    private static void require(boolean holds, String fault) {
        if (!holds) {
            throw new IllegalArgumentException(fault);
        }
    }

    public static String error(String text) {
        return message("ris_error", Api.JSON.createObjectNode().put("message", text));
    }

    private static String message(String type, JsonNode data) {
        return Api.JSON.createObjectNode().put("type", type).set("data", data).toString();
    }

    public synchronized void publish(String message) {
        JsonNode data = Api.json(message).get("data");
        clients.forEach((socket, filters) -> filters.stream()
                .filter(filter -> matches(filter, data))
                .forEach(filter -> socket.writeTextMessage(message)));
    }

    /** Whatever the clients have subscribed to. */
    public synchronized void sendToAll(String text) {
        clients.keySet().forEach(socket -> socket.writeTextMessage(text));
    }

    private static boolean matches(JsonNode filter, JsonNode data) {
        String type = data.get("type").asText().replaceFirst("^STATE$", "RIS_PEER_STATE");
        JsonNode path = data.path("path");
        return filter.path("type").asText(type).equals(type)
                && (!filter.has("path") || filter.get("path").asText().equals(path.path(path.size() - 1) + "$"))
                && (!filter.has("prefix") || prefixes(data).anyMatch(prefix -> matches(filter, prefix)));
    }

    private static Stream<Prefix> prefixes(JsonNode data) {
        return Stream.concat(data.findValues("prefixes").stream(), Stream.of(data.path("withdrawals")))
                .flatMap(JsonNode::valueStream)
                .map(prefix -> Prefix.parse(prefix.asText()));
    }

    private static boolean matches(JsonNode filter, Prefix prefix) {
        Prefix wanted = Prefix.parse(filter.get("prefix").asText());
        return wanted.equals(prefix)
                || (filter.path("moreSpecific").asBoolean(true) && wanted.covers(prefix))
                || (filter.path("lessSpecific").asBoolean() && prefix.covers(wanted));
    }

    /** Each as its prefix, its path or its type. */
    public synchronized List<String> subscriptions() {
        return clients.values().stream()
                .flatMap(List::stream)
                .map(filter -> filter.path("prefix")
                        .asText(filter.path("path").asText(filter.path("type").asText())))
                .toList();
    }

    /** How many there have been. */
    public synchronized int connections() {
        return connections;
    }

    /** Closes each connection, and answers new ones with 503 until {@link #comeBack}. */
    public synchronized void goAway() {
        away = true;
        List<ServerWebSocket> open = List.copyOf(clients.keySet());
        clients.clear();
        open.forEach(socket -> socket.close((short) 1001));
    }

    public synchronized void comeBack() {
        away = false;
    }

    @Override
    public void close() {
        vertx.close().toCompletionStage().toCompletableFuture().join();
        synchronized (this) {
            assertThat(faults).as("requests that RIS Live would refuse").isEmpty();
        }
    }
}
