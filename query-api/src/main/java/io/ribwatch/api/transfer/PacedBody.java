package io.ribwatch.api.transfer;

import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerResponse;
import io.vertx.ext.web.RoutingContext;
import java.util.function.IntFunction;

/** Sends the parts of a body, and makes more only when the kernel has taken the last. So one chunk waits at most. */
public final class PacedBody {
    private static final int CHUNK_BYTES = 32 << 10;

    private final HttpServerResponse response;
    private final Context context;
    private final int parts;
    private final IntFunction<byte[]> part;
    private final boolean ends;
    private final Promise<Void> sent = Promise.promise();
    private int next;

    private PacedBody(RoutingContext exchange, int parts, IntFunction<byte[]> part, boolean ends) {
        response = exchange.response();
        context = exchange.vertx().getOrCreateContext();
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
                    // Other connections of this event loop get their turn.
                    context.runOnContext(turn -> sendChunk());
                }
            });
        } catch (RuntimeException e) {
            sent.tryFail(e);
        }
    }
}
