package io.ribwatch.api.transfer;

import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.core.impl.ContextInternal;
import io.vertx.ext.web.RoutingContext;
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;

/** Sends the parts of a body, and makes more only when the kernel has taken the last. So one chunk waits at most. */
public final class PacedBody {
    private static final int CHUNK_BYTES = 32 << 10;

    private final HttpServerResponse response;
    private final ContextInternal context;
    private final int parts;
    private final IntFunction<byte[]> part;
    private final boolean ends;
    private final Promise<Void> sent = Promise.promise();
    private int next;

    private PacedBody(RoutingContext exchange, int parts, IntFunction<byte[]> part, boolean ends) {
        response = exchange.response();
        context = (ContextInternal) exchange.vertx().getOrCreateContext();
        this.parts = parts;
        this.part = part;
        this.ends = ends;
    }

    /** @param ends whether these parts are the body's last */
    public static Future<Void> send(RoutingContext exchange, int parts, IntFunction<byte[]> part, boolean ends) {
        PacedBody body = new PacedBody(exchange, parts, part, ends);
        body.sendChunk();
        return body.sent.future();
    }

    /**
     * Goes on once the event loop has read its other sockets, such as the one on which a download's next page comes. It would
     * run dozens of queued tasks first, but it takes up a scheduled one only in its next round.
     */
    @SuppressWarnings("FutureReturnValueIgnored") // A chunk's failure goes to the promise.
    private void giveWay() {
        context.nettyEventLoop().schedule(() -> context.runOnContext(turn -> sendChunk()), 0, TimeUnit.NANOSECONDS);
    }

    private void sendChunk() {
        try {
            Buffer chunk = Buffer.buffer();
            while (next < parts && chunk.length() < CHUNK_BYTES) {
                chunk.appendBytes(part.apply(next++));
            }
            if (next == parts && ends) {
                response.end(chunk).onComplete(sent);
                return;
            }
            if (!response.headWritten()) {
                response.setChunked(true);
            }
            response.write(chunk).onFailure(sent::fail).onSuccess(written -> {
                if (next == parts) {
                    sent.complete();
                } else {
                    giveWay();
                }
            });
        } catch (RuntimeException e) {
            sent.tryFail(e);
        }
    }
}
