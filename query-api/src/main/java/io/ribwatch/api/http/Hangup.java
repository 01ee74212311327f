package io.ribwatch.api.http;

import io.netty.handler.codec.http2.Http2Exception;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpVersion;
import io.vertx.core.net.impl.ConnectionBase;
import java.nio.channels.ClosedChannelException;

/** Cuts an answer off, so that the client sees it as incomplete. */
public final class Hangup {
    private static final long INTERNAL_ERROR = 2;

    private Hangup() {}

    /** Whether a write has failed only because its client is gone. */
    public static boolean isByClient(Throwable failure) {
        return failure instanceof ClosedChannelException || failure instanceof Http2Exception;
    }

    /** Frees what is still queued. An ordinary close would wait for the client to read it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The connection's close handlers see the outcome.
    public static void now(HttpServerRequest request) {
        if (request.version() == HttpVersion.HTTP_2) {
            request.response().reset(INTERNAL_ERROR);
        } else {
            ((ConnectionBase) request.connection()).channelHandlerContext().close();
        }
    }
}
