package io.ribwatch.simulator.demo;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.ribwatch.command.net.Endpoint;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** A webhook on loopback that prints a line when an alert fires, and one when it ends. */
final class AlertPrinter implements AutoCloseable {
    private static final int MAX_BODY_BYTES = 4 << 20;
    private static final int MAX_LINE = 500;
    private static final int MAX_REMEMBERED = 1000;
    /** Control characters, which start a terminal's escapes, and those that break or reverse a line. */
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private static final ObjectMapper JSON = new ObjectMapper();

    private final HttpServer server;
    private final URI url;
    private final Consumer<String> out;
    /** A notification repeats every alert of its group. Only the server's one thread uses this. */
    private final Set<String> printed = new LinkedHashSet<>();

    AlertPrinter(Endpoint address, Consumer<String> out) throws IOException {
        this.out = out;
        // Only who can read the alert file knows the path.
        url = address.http().resolve("/" + UUID.randomUUID());
        server = HttpServer.create(new InetSocketAddress(address.host(), address.port()), 0);
        server.createContext(url.getPath(), this::receive);
        server.start();
    }

    URI url() {
        return url;
    }

    private void receive(HttpExchange exchange) throws IOException {
        try (exchange) {
            exchange.sendResponseHeaders(print(exchange.getRequestBody().readNBytes(MAX_BODY_BYTES + 1)), -1);
        }
    }

    /** Returns the HTTP status. */
    private int print(byte[] body) throws IOException {
        if (body.length > MAX_BODY_BYTES) {
            return HttpURLConnection.HTTP_ENTITY_TOO_LARGE;
        }
        try {
            JsonNode alerts = JSON.readTree(body).path("alerts");
            if (!alerts.isArray()) {
                return HttpURLConnection.HTTP_BAD_REQUEST;
            }
            for (JsonNode alert : alerts) {
                if (isNews(alert)) {
                    out.accept(line(alert));
                }
            }
            return HttpURLConnection.HTTP_NO_CONTENT;
        } catch (JsonProcessingException e) {
            return HttpURLConnection.HTTP_BAD_REQUEST;
        }
    }

    private boolean isNews(JsonNode alert) {
        boolean news = printed.add(
                shorten(alert.path("fingerprint") + " " + alert.path("startsAt") + " " + alert.path("status")));
        if (printed.size() > MAX_REMEMBERED) {
            printed.remove(printed.iterator().next());
        }
        return news;
    }

    private static String line(JsonNode alert) {
        String line = UNPRINTABLE
                .matcher("ALERT %s %s (%s): %s"
                        .formatted(
                                alert.path("status").asText(),
                                alert.at("/labels/alertname").asText(),
                                alert.at("/labels/severity").asText(),
                                alert.at("/annotations/summary").asText()))
                .replaceAll("?");
        return shorten(line);
    }

    private static String shorten(String text) {
        return text.length() > MAX_LINE ? text.substring(0, MAX_LINE) + "..." : text;
    }

    @Override
    public void close() {
        server.stop(0);
    }
}
