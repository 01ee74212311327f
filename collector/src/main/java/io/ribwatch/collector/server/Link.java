package io.ribwatch.collector.server;

import io.vertx.core.Handler;
import io.vertx.core.buffer.Buffer;
import java.util.function.Consumer;

/** Where a connection's BMP comes from: a router's socket, or a BGP session that is told of in BMP. */
interface Link {
    enum Protocol {
        BMP,
        BGP
    }

    /** Why the collector closes a link, for a protocol that can tell the router. */
    enum Closing {
        SHUTDOWN,
        OVERLOAD,
        RESET
    }

    Protocol protocol();

    /** @param ended gets the reason, after the last byte */
    void start(Handler<Buffer> bytes, Consumer<String> ended);

    void pause();

    void resume();

    void close(Closing why, String reason);
}
