package io.ribwatch.schema.session;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;

/** A connection of either driver, as far as it takes to check and to watch it. */
public interface Link extends AutoCloseable {
    /** How long a login or one of these short statements may take. */
    Duration PATIENCE = Duration.ofSeconds(15);

    /** Connects to whichever server the database's address leads to now. */
    interface Server {
        Link open() throws SQLException;
    }

    /** The first column, as text. */
    List<String> ask(String query) throws SQLException;

    /** The process ID that the other end gave at the login. A pooler makes one up. */
    int announcedPid();

    boolean isClosed();

    /** Closes the socket from any thread, so that a statement which waits on it fails. */
    void abort();

    @Override
    void close() throws SQLException;
}
