package io.ribwatch.api.transfer;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.ext.web.Router;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class PacedBodyTest {
    private static final int PARTS = 20;
    private static final byte[] CHUNK = new byte[32 << 10];

    private final Vertx vertx = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));

    @AfterEach
    void close() throws Exception {
        await(vertx.close());
    }

    @Test
    void otherSocketsOfTheEventLoopAreReadBetweenChunks() throws Exception {
        AtomicInteger made = new AtomicInteger();
        CompletableFuture<Void> connected = new CompletableFuture<>();
        CompletableFuture<Integer> madeWhenRead = new CompletableFuture<>();
        int otherPort = await(vertx.createNetServer()
                        .connectHandler(socket -> {
                            socket.handler(bytes -> madeWhenRead.complete(made.get()));
                            connected.complete(null);
                        })
                        .listen(0, "127.0.0.1"))
                .actualPort();

        try (Socket other = new Socket(InetAddress.getLoopbackAddress(), otherPort)) {
            connected.get(1, TimeUnit.MINUTES);
            Router router = Router.router(vertx);
            router.get().handler(exchange -> PacedBody.send(exchange, PARTS, index -> part(made, other), true));
            int port = await(vertx.createHttpServer().requestHandler(router).listen(0, "127.0.0.1"))
                    .actualPort();

            try (InputStream body =
                    URI.create("http://127.0.0.1:" + port + "/").toURL().openStream()) {
                assertThat(body.readAllBytes()).hasSize(PARTS * CHUNK.length);
            }
            assertThat(madeWhenRead.get(1, TimeUnit.MINUTES)).isLessThan(PARTS / 2);
        }
    }

    /** The other socket gets something to read while the first part is made. */
    private static byte[] part(AtomicInteger made, Socket other) {
        try {
            if (made.incrementAndGet() == 1) {
                other.getOutputStream().write("rows".getBytes(US_ASCII));
            }
            return CHUNK;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static <T> T await(Future<T> future) throws Exception {
        return future.toCompletionStage().toCompletableFuture().get(1, TimeUnit.MINUTES);
    }
}
