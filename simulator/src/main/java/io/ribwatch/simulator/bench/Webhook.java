package io.ribwatch.simulator.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** The one receiver of the stack's alert file, for as long as it is open. Its notifications wait for no timer. */
final class Webhook implements AutoCloseable {
    private static final ObjectMapper JSON = new ObjectMapper();

    /** @param nanos when it arrived, by {@link System#nanoTime} */
    record Notification(long nanos, JsonNode body) {
        String rule() {
            return body.at("/alerts/0/labels/alertname").asText();
        }

        boolean isFiring() {
            return body.path("status").asText().equals("firing");
        }

        double millisAfter(long startNanos) {
            return (nanos - startNanos) / 1e6;
        }
    }

    private final List<Notification> notifications = new CopyOnWriteArrayList<>();
    private final BenchStack stack;
    private final Path alertFile;
    private final HttpServer server;

    /**
     * @param match which alerts it gets, as {@code label: value}
     * @param more further sections of the alert file
     */
    Webhook(BenchStack stack, Path alertFile, String match, String more) throws IOException {
        this.stack = stack;
        this.alertFile = alertFile;
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            notifications.add(new Notification(System.nanoTime(), JSON.readTree(exchange.getRequestBody())));
            exchange.sendResponseHeaders(200, -1);
            exchange.close();
        });
        server.start();
        Files.writeString(alertFile, """
                receivers: [{name: bench, type: webhook, url: "http://127.0.0.1:%d/"}]
                routing: [{match: {%s}, group_wait: 0s, group_interval: 0s}]
                """.formatted(server.getAddress().getPort(), match) + more);
    }

    /** The first such notification since {@link #clear}. */
    Notification await(String what, Predicate<Notification> wanted) {
        stack.await(what, Duration.ofMillis(2), () -> notifications.stream().anyMatch(wanted));
        return notifications.stream().filter(wanted).findFirst().orElseThrow();
    }

    List<Notification> notifications() {
        return List.copyOf(notifications);
    }

    void clear() {
        notifications.clear();
    }

    @Override
    public void close() throws IOException {
        server.stop(0);
        Files.writeString(alertFile, "{}\n");
    }
}
