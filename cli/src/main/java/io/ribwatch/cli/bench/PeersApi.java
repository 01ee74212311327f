package io.ribwatch.cli.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.cli.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;

/** Asks the API for one router's peers. */
final class PeersApi {
    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int MAX_ANSWER_BYTES = 16 << 20;

    private final ObjectMapper json = new ObjectMapper();
    private final URI query;

    PeersApi(URI api, String router) {
        query = api.resolve("/api/v1/peers?limit=" + Dump.MAX_PEERS + "&router=" + router);
    }

    /** A router that is not known yet has no peers. */
    JsonNode get() {
        try {
            HttpURLConnection request = (HttpURLConnection) query.toURL().openConnection(java.net.Proxy.NO_PROXY);
            request.setConnectTimeout(TIMEOUT_MILLIS);
            request.setReadTimeout(TIMEOUT_MILLIS);
            if (request.getResponseCode() == HttpURLConnection.HTTP_NOT_FOUND) {
                return json.createObjectNode();
            }
            try (InputStream in = request.getInputStream()) {
                return json.readTree(in.readNBytes(MAX_ANSWER_BYTES));
            }
        } catch (IOException e) {
            throw new Failure("cannot get " + query, e);
        }
    }
}
