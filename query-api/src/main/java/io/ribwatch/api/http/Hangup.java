package io.ribwatch.api.http;

import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.impl.ConnectionBase;

/** Cuts an answer off, so that the client sees it as incomplete. */
public final class Hangup {
    private Hangup() {}

    /** Frees what is still queued. An ordinary close would wait for the client to read it. */
    @SuppressWarnings("FutureReturnValueIgnored") // The connection's close handlers see the outcome.
    public static void now(HttpServerRequest request) {
        ((ConnectionBase) request.connection()).channelHandlerContext().close();
    }
}
