package io.ribwatch.command.net;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.command.Failure;
import io.ribwatch.settings.OutboundHttp;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Asks the HTTP API. A failure has the API's own words. */
public record ApiClient(
        OutboundHttp http, URI base, @Nullable String token) {
    public static final String TOKEN_VARIABLE = "RIBWATCH_TOKEN";

    private static final ObjectMapper JSON = new ObjectMapper();

    /** The API wants a token, or another one. */
    public static final class Unauthorized extends Failure {
        Unauthorized() {
            super("the API wants a valid token in " + TOKEN_VARIABLE + "; 'ribwatch token create NAME' makes one");
        }
    }

    /** The answer's body has yet to be read. Reading it fails if it breaks off. */
    public HttpURLConnection get(String path, Map<String, String> query) throws IOException {
        return accepted(request(path, query));
    }

    /** The whole answer, in this media type. */
    public String text(String path, String type) throws IOException {
        HttpURLConnection request = request(path, Map.of());
        request.setRequestProperty("Accept", type);
        try (InputStream body = accepted(request).getInputStream()) {
            byte[] bytes = body.readAllBytes();
            OutboundHttp.requireWhole(request, bytes.length);
            return new String(bytes, UTF_8);
        }
    }

    public JsonNode put(String path, String json) throws IOException {
        HttpURLConnection request = request(path, Map.of());
        request.setRequestMethod("PUT");
        request.setRequestProperty("Content-Type", "application/json");
        request.setDoOutput(true);
        try (OutputStream body = request.getOutputStream()) {
            body.write(json.getBytes(UTF_8));
        }
        return read(accepted(request));
    }

    private HttpURLConnection request(String path, Map<String, String> query) throws IOException {
        String encoded = query.entrySet().stream()
                .map(pair -> pair.getKey() + "=" + URLEncoder.encode(pair.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        HttpURLConnection request = ApiTls.pinned(http.get(
                URI.create(base.toString().replaceFirst("/$", "") + "/api/v1" + path
                        + (query.isEmpty() ? "" : "?" + encoded)),
                token == null ? Map.of() : Map.of("Authorization", "Bearer " + token.strip())));
        request.setInstanceFollowRedirects(false);
        return request;
    }

    private HttpURLConnection accepted(HttpURLConnection answer) throws IOException {
        int status = answer.getResponseCode();
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new Unauthorized();
        } else if (status != HttpURLConnection.HTTP_OK) {
            boolean stated = String.valueOf(answer.getContentType()).startsWith("application/problem+json");
            throw new Failure(
                    stated
                            ? JSON.readTree(answer.getErrorStream())
                                    .path("detail")
                                    .asText()
                            : base + " answered with the status " + status);
        }
        return answer;
    }

    /** @param path may have a query, which is sent as it is */
    public JsonNode json(String path) throws IOException {
        return read(get(path, Map.of()));
    }

    private static JsonNode read(HttpURLConnection answer) throws IOException {
        try (InputStream body = answer.getInputStream()) {
            return JSON.readTree(body.readAllBytes());
        }
    }

    public List<JsonNode> list(String path) throws IOException {
        List<JsonNode> items = new ArrayList<>();
        Map<String, String> query = new HashMap<>(Map.of("limit", "10000"));
        while (true) {
            JsonNode page = read(get(path, query));
            page.path("items").forEach(items::add);
            if (!page.path("next").isTextual()) {
                return items;
            }
            query.put("cursor", page.path("next").asText());
        }
    }
}
