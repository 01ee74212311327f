package io.ribwatch.cli.mrt;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.command.Failure;
import io.ribwatch.command.net.ApiTls;
import java.io.IOException;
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
record ApiClient(URI base, @Nullable String token) {
    static final String TOKEN_VARIABLE = "RIBWATCH_TOKEN";

    private static final ObjectMapper JSON = new ObjectMapper();
    private static final int SILENCE_MILLIS = 300_000;

    /** The answer's body has yet to be read. Reading it fails if it breaks off. */
    HttpURLConnection get(String path, Map<String, String> query) throws IOException {
        String encoded = query.entrySet().stream()
                .map(pair -> pair.getKey() + "=" + URLEncoder.encode(pair.getValue(), UTF_8))
                .collect(Collectors.joining("&"));
        HttpURLConnection answer =
                ApiTls.pinned(URI.create(base.toString().replaceFirst("/$", "") + "/api/v1" + path + "?" + encoded)
                        .toURL()
                        .openConnection());
        answer.setInstanceFollowRedirects(false);
        answer.setConnectTimeout(SILENCE_MILLIS);
        answer.setReadTimeout(SILENCE_MILLIS);
        answer.setRequestProperty("Accept", "*/*");
        if (token != null) {
            answer.setRequestProperty("Authorization", "Bearer " + token.strip());
        }
        int status = answer.getResponseCode();
        if (status == HttpURLConnection.HTTP_UNAUTHORIZED) {
            throw new Failure(
                    "the API wants a valid token in " + TOKEN_VARIABLE + "; 'ribwatch token create NAME' makes one");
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

    List<JsonNode> list(String path) throws IOException {
        List<JsonNode> items = new ArrayList<>();
        Map<String, String> query = new HashMap<>(Map.of("limit", "10000"));
        while (true) {
            JsonNode page = JSON.readTree(get(path, query).getInputStream());
            page.path("items").forEach(items::add);
            if (!page.path("next").isTextual()) {
                return items;
            }
            query.put("cursor", page.path("next").asText());
        }
    }
}
