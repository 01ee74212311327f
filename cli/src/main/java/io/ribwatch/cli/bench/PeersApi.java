package io.ribwatch.cli.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.cli.Failure;
import io.ribwatch.cli.postgres.DatabaseUrl;
import io.ribwatch.cli.stack.DataFolder;
import io.ribwatch.cli.stack.Service;
import io.ribwatch.cli.token.TokenStore;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.URI;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Asks the API for one router's peers. */
final class PeersApi implements AutoCloseable {
    private static final int TIMEOUT_MILLIS = 30_000;
    private static final int MAX_ANSWER_BYTES = 16 << 20;

    private final ObjectMapper json = new ObjectMapper();
    private final URI query;

    private final DataFolder folder;
    private @Nullable String token;

    PeersApi(DataFolder folder, String router) throws IOException {
        this.folder = folder;
        URI api = URI.create(folder.published(Service.QUERY_API.urlFile()));
        query = api.resolve("/api/v1/peers?limit=" + Dump.MAX_PEERS + "&router=" + router);
    }

    /** A router that is not known yet has no peers. */
    JsonNode get() {
        try {
            HttpURLConnection request = (HttpURLConnection) query.toURL().openConnection(java.net.Proxy.NO_PROXY);
            request.setConnectTimeout(TIMEOUT_MILLIS);
            request.setReadTimeout(TIMEOUT_MILLIS);
            if (token != null) {
                request.setRequestProperty("Authorization", "Bearer " + token);
            } else if (request.getResponseCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
                token = tokens().create("bench-" + UUID.randomUUID(), "viewer", Duration.ofHours(12));
                return get();
            }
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

    /** Removes the token that was made if the API asked for one. */
    @Override
    public void close() throws IOException {
        if (token != null) {
            tokens().delete(token);
        }
    }

    private TokenStore tokens() throws IOException {
        return new TokenStore(DatabaseUrl.parse(folder.published(DataFolder.DATABASE_URL)));
    }
}
