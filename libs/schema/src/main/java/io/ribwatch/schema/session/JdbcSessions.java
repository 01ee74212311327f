package io.ribwatch.schema.session;

import io.ribwatch.schema.Jdbc;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.postgresql.PGConnection;
import org.postgresql.ds.PGSimpleDataSource;

/** JDBC connections, each of which is a {@link Session} under a {@link SessionWatch}. Its statements may take any time. */
public final class JdbcSessions extends PGSimpleDataSource {
    /** Logs in within a bounded time. It must not be a pool. */
    public interface Driver {
        Connection connect() throws SQLException;
    }

    private final transient Driver driver;
    private final transient Consumer<String> warnings;

    public JdbcSessions(Driver driver, Consumer<String> warnings) {
        this.driver = driver;
        this.warnings = warnings;
    }

    @Override
    public Connection getConnection() throws SQLException {
        JdbcLink link = open();
        try {
            SessionWatch watch = new SessionWatch(warnings);
            watch.add(Session.of(link, this::open));
            link.socket.setNetworkTimeout(Runnable::run, 0);
            checkLater(watch, link);
            return link.connection;
        } catch (SQLException | RuntimeException e) {
            link.close();
            throw e;
        }
    }

    /** Most connections are closed before their first check, and then cost no thread. */
    private void checkLater(SessionWatch watch, Link link) {
        CompletableFuture.delayedExecutor(SessionWatch.INTERVAL.toMillis(), TimeUnit.MILLISECONDS, Runnable::run)
                .execute(() -> {
                    if (!link.isClosed()) {
                        Thread thread = new Thread(() -> check(watch, link), "database-watch");
                        thread.setDaemon(true);
                        thread.start();
                    }
                });
    }

    private void check(SessionWatch watch, Link link) {
        watch.check(() -> {
            try (Link other = open()) {
                return Session.all(other);
            }
        });
        checkLater(watch, link);
    }

    private JdbcLink open() throws SQLException {
        Connection connection = driver.connect();
        PGConnection postgres = connection.unwrap(PGConnection.class);
        Connection socket = (Connection) postgres;
        socket.setNetworkTimeout(Runnable::run, (int) Link.PATIENCE.toMillis());
        return new JdbcLink(connection, socket, postgres.getBackendPID());
    }

    /** @param socket the driver's own connection, without the wrapper that {@code connection} may be */
    private record JdbcLink(Connection connection, Connection socket, int announcedPid) implements Link {
        @Override
        public List<String> ask(String query) throws SQLException {
            return new Jdbc(connection).texts(query);
        }

        @Override
        public boolean isClosed() {
            try {
                return socket.isClosed();
            } catch (SQLException e) {
                return true;
            }
        }

        @Override
        public void abort() {
            try {
                socket.abort(Runnable::run);
            } catch (SQLException e) {
                throw new IllegalStateException("the driver refused to close a socket", e);
            }
        }

        @Override
        public void close() throws SQLException {
            connection.close();
        }
    }
}
