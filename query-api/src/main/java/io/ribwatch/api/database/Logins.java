package io.ribwatch.api.database;

import io.netty.channel.ChannelHandlerContext;
import io.netty.channel.ChannelInboundHandlerAdapter;
import io.netty.handler.timeout.IdleStateEvent;
import io.ribwatch.schema.session.Link;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnectOptions;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;
import io.vertx.sqlclient.spi.ConnectionFactory;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/**
 * Opens a pool's connections so that a silent server cannot keep their places. At its read timeout the client itself
 * only says goodbye, and then waits for the server to close the socket.
 */
record Logins(ConnectionFactory factory, PgConnectOptions options) {
    Future<SqlConnection> open(Context context) {
        Future<SqlConnection> login = factory.connect(context, options);
        return login.timeout(Link.PATIENCE.toMillis(), TimeUnit.MILLISECONDS)
                .map(Logins::closingWhenSilent)
                .recover(failure -> {
                    login.onSuccess(SqlConnection::close);
                    return failure instanceof TimeoutException
                            ? Future.failedFuture("the server does not answer the login")
                            : Future.failedFuture(failure);
                });
    }

    private static SqlConnection closingWhenSilent(SqlConnection connection) {
        SocketConnectionBase socket = (SocketConnectionBase) ((SqlConnectionInternal) connection).unwrap();
        socket.socket().channelHandlerContext().pipeline().addBefore("codec", "silence", new CloseWhenSilent());
        return connection;
    }

    private static final class CloseWhenSilent extends ChannelInboundHandlerAdapter {
        @Override
        @SuppressWarnings("FutureReturnValueIgnored") // The statements fail once it is done.
        public void userEventTriggered(ChannelHandlerContext context, Object event) {
            if (event instanceof IdleStateEvent) {
                context.close();
            } else {
                context.fireUserEventTriggered(event);
            }
        }
    }
}
