package io.ribwatch.store;

import io.netty.channel.Channel;
import io.netty.channel.ChannelHandlerContext;
import io.ribwatch.schema.session.Link;
import io.vertx.core.Future;
import io.vertx.pgclient.PgConnection;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.SqlConnection;
import io.vertx.sqlclient.impl.SocketConnectionBase;
import io.vertx.sqlclient.impl.SqlConnectionInternal;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.StreamSupport;

/** A connection of the reactive client that no pool has lent. */
record ReactiveLink(SqlConnection connection, Channel channel) implements Link {
    static ReactiveLink of(Future<SqlConnection> login) throws SQLException {
        SqlConnection connection;
        try {
            connection = await(login);
        } catch (SQLException e) {
            login.onSuccess(SqlConnection::close);
            throw e;
        }
        SocketConnectionBase socket = (SocketConnectionBase) ((SqlConnectionInternal) connection).unwrap();
        return new ReactiveLink(
                connection, socket.socket().channelHandlerContext().channel());
    }

    /** Not as a prepared statement, which would fail behind a pooler before the pooler could be named. */
    @Override
    public List<String> ask(String query) throws SQLException {
        return StreamSupport.stream(await(connection.query(query).execute()).spliterator(), false)
                .map(row -> row.getString(0))
                .toList();
    }

    @Override
    public int announcedPid() {
        return ((PgConnection) connection).processId();
    }

    @Override
    public boolean isClosed() {
        return !channel.isOpen();
    }

    /** Below every handler, since the client's own close waits for its statements and for what is unsent. */
    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // The statements fail once it is done.
    public void abort() {
        ChannelHandlerContext first = channel.pipeline().firstContext();
        if (first != null) {
            first.close();
        }
    }

    @Override
    public void close() {
        abort();
    }

    private static <T> T await(Future<T> answer) throws SQLException {
        try {
            return Sql.await(answer, PATIENCE);
        } catch (DatabaseFailure e) {
            String state = e.getCause() instanceof PgException refusal ? refusal.getSqlState() : null;
            throw new SQLException(e.getMessage(), state);
        }
    }
}
