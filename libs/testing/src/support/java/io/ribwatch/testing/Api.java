package io.ribwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A client of a service's HTTP port. Paths other than those given to {@link #send} are under {@code /api/v1}. */
public record Api(int port) {
    public static final ObjectMapper JSON = new ObjectMapper();
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public HttpResponse<String> send(String method, String path) {
        return send(request(path).method(method, HttpRequest.BodyPublishers.noBody()));
    }

    public HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
                .timeout(Duration.ofMinutes(1));
    }

    public HttpResponse<String> send(HttpRequest.Builder request) {
        try {
            return HTTP.send(request.build(), HttpResponse.BodyHandlers.ofString());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            throw new IllegalStateException(e);
        }
    }

    public JsonNode get(String path) {
        return expect(200, path);
    }

    public JsonNode expect(int status, String path) {
        HttpResponse<String> response = send("GET", "/api/v1" + path);
        assertThat(response.statusCode()).as("%s: %s", path, response.body()).isEqualTo(status);
        return json(response.body());
    }

    /** The items of all pages. */
    public List<JsonNode> list(String path) {
        String first = path.contains("limit=") ? path : path + (path.contains("?") ? "&" : "?") + "limit=10000";
        List<JsonNode> items = new ArrayList<>();
        for (JsonNode page = get(first);
                ;
                page = get(first + "&cursor=" + page.get("next").asText())) {
            page.get("items").forEach(items::add);
            if (page.get("next").isNull()) {
                return items;
            }
        }
    }

    /** For each item, the named fields with spaces between. A name may be a path, as {@code after/med}. */
    public List<String> fields(String path, String... names) {
        return list(path).stream().map(item -> line(item, names)).toList();
    }

    public JsonNode only(String path) {
        List<JsonNode> items = list(path);
        assertThat(items).as(path).hasSize(1);
        return items.get(0);
    }

    public JsonNode router(String name) {
        List<JsonNode> named = list("/routers").stream()
                .filter(router -> router.get("name").asText().equals(name))
                .toList();
        assertThat(named).as("routers named " + name).hasSize(1);
        return named.get(0);
    }

    /** Each of a router's tables as its peer, view, family, state and size. */
    public List<String> tables(String router) {
        List<String> tables = new ArrayList<>();
        for (JsonNode peer : list("/peers?router=" + router)) {
            peer.get("tables")
                    .forEach(table -> tables.add(
                            peer.get("address").asText() + " " + line(table, "view", "family", "state", "routes")));
        }
        return tables;
    }

    public void awaitTables(String router, String... expected) {
        Wait.until(() -> assertThat(tables(router)).containsExactlyInAnyOrder(expected));
    }

    /** Waits until all that Kafka holds now has been applied. */
    public void awaitNoLag() {
        Wait.until(() -> assertThat(get("/status").get("lag_records").asText()).isEqualTo("0"));
    }

    /** The sum of the samples whose name and labels start so. */
    public double metric(String start) {
        return send("GET", "/q/metrics")
                .body()
                .lines()
                .filter(line -> line.startsWith(start))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    public static String line(JsonNode item, String... names) {
        return Stream.of(names)
                .map(name -> item.at("/" + name))
                .map(value ->
                        value.isMissingNode() ? "null" : value.isContainerNode() ? value.toString() : value.asText())
                .collect(Collectors.joining(" "));
    }

    public static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new IllegalArgumentException("not JSON: " + text, e);
        }
    }
}
