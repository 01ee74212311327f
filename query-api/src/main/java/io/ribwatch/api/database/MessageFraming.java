package io.ribwatch.api.database;

import io.netty.channel.ChannelPipeline;
import io.netty.handler.codec.LengthFieldBasedFrameDecoder;
import io.vertx.mutiny.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;

/**
 * Hands the driver one message of PostgreSQL's at a time. The driver frees its input only when a read from the socket
 * happens to end where a message does. Left alone, it would keep the bytes of a whole result on the heap, beside the rows
 * that it has made of them, and copy them again and again as they grow.
 */
final class MessageFraming extends LengthFieldBasedFrameDecoder {
    private static final String DRIVER = "codec";

    /** A message is a byte for its type, then a length of four bytes that counts itself. */
    private MessageFraming() {
        super(Integer.MAX_VALUE, 1, 4, -4, 0);
        setDiscardAfterReads(1);
    }

    /** @param connection one that runs no statement, and so stands between two messages */
    static void ensure(SqlConnection connection) {
        SocketConnectionBase socket = (SocketConnectionBase)
                ((SqlConnectionInternal) connection.getDelegate()).unwrap().unwrap();
        ChannelPipeline pipeline = socket.socket().channelHandlerContext().pipeline();
        // A connection that has just closed has no handlers, and its first statement will say so.
        if (pipeline.get(MessageFraming.class) == null && pipeline.get(DRIVER) != null) {
            pipeline.addBefore(DRIVER, null, new MessageFraming());
        }
    }
}
