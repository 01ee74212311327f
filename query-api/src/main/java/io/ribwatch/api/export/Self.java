package io.ribwatch.api.export;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.access.Caller;
import io.ribwatch.api.access.Errands;
import io.ribwatch.api.http.Problem;
import io.ribwatch.api.http.ProblemException;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.RequestOptions;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.io.UncheckedIOException;

/** Asks this process for JSON, at the address on which a request came in. That is how every list can be exported. */
@Singleton
final class Self {
    private final HttpClient client;
    private final Errands errands;
    private final ObjectMapper json;

    Self(Vertx vertx, Errands errands, ObjectMapper json, ApiSettings settings) {
        // The server is this process, whose certificate names its public name and not its socket's address.
        client = vertx.createHttpClient(new HttpClientOptions()
                .setTrustAll(true)
                .setVerifyHost(false)
                .setMaxPoolSize(settings.maxExports() + 1));
        this.errands = errands;
        this.json = json;
    }

    /** @param started gets the request, to cancel it by */
    Future<JsonNode> get(
            HttpServerRequest origin,
            Caller caller,
            String uri,
            java.util.function.Consumer<HttpClientRequest> started) {
        io.vertx.core.net.SocketAddress here = origin.connection().localAddress(true);
        return errands.run(
                caller,
                ticket -> client.request(new RequestOptions()
                                .setServer(here)
                                .setHost("localhost")
                                .setPort(here.port())
                                .setSsl(origin.connection().isSsl())
                                .setURI(uri)
                                .putHeader("Accept", "application/json")
                                .putHeader(Errands.HEADER, ticket))
                        .compose(request -> {
                            started.accept(request);
                            return request.send()
                                    .compose(response ->
                                            response.body().map(body -> read(response.statusCode(), body.getBytes())));
                        }));
    }

    private JsonNode read(int status, byte[] body) {
        try {
            if (status != 200) {
                throw ProblemException.of(json.readValue(body, Problem.class));
            }
            return json.readTree(body);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
