package io.ribwatch.system.guards;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.HttpVersion;
import java.util.concurrent.CompletableFuture;

/** One connection that starts with HTTP/2, as a proxy's may. It is never closed from this side while in use. */
final class Http2Client implements AutoCloseable {
    private final Vertx vertx = Vertx.vertx();
    private final HttpClient client;
    private volatile boolean closed;

    Http2Client(int port) {
        client = vertx.httpClientBuilder()
                .with(new HttpClientOptions()
                        .setDefaultHost("127.0.0.1")
                        .setDefaultPort(port)
                        .setProtocolVersion(HttpVersion.HTTP_2)
                        .setHttp2ClearTextUpgrade(false)
                        .setHttp2KeepAliveTimeout(0))
                .withConnectHandler(connection ->
                        connection.exceptionHandler(reset -> closed = true).closeHandler(ended -> closed = true))
                .build();
    }

    CompletableFuture<String> get(String path) {
        return client.request(HttpMethod.GET, path)
                .compose(request -> request.send().compose(HttpClientResponse::body))
                .map(Object::toString)
                .toCompletionStage()
                .toCompletableFuture();
    }

    /** The socket is read, but the stream's window stays shut. */
    void getWithoutReading(String path) {
        await(client.request(HttpMethod.GET, path)
                .compose(request -> request.send().map(HttpClientResponse::pause)));
    }

    void postWithoutEnd(String path, String start) {
        HttpClientRequest request = await(client.request(HttpMethod.POST, path));
        await(request.setChunked(true)
                .putHeader("Content-Type", "application/json")
                .write(start));
    }

    boolean isClosed() {
        return closed;
    }

    private static <T> T await(Future<T> result) {
        return result.toCompletionStage().toCompletableFuture().join();
    }

    @Override
    public void close() {
        await(vertx.close());
    }
}
