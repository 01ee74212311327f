package io.ribwatch.schema.session;

import java.sql.SQLException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * A connection that has a server process to itself, which advisory locks, settings and temporary tables rely on.
 *
 * @param id tells the process from those of any other server or time
 * @param standby whether the server was a replica at the login
 */
public record Session(Link link, String id, boolean standby) {
    /** Makes the server end the session of a client that has vanished for 30 seconds, even within a statement. */
    public static final String KEEPALIVE = """
            SELECT set_config('tcp_keepalives_idle', '15', false), set_config('tcp_keepalives_interval', '5', false),
                set_config('tcp_keepalives_count', '3', false), set_config('tcp_user_timeout', '30s', false),
                CASE WHEN version() !~* 'visual|mingw' THEN set_config('client_connection_check_interval', '5s', false) END
            """;

    private static final String IDS =
            "SELECT concat(pid, ' ', extract(epoch FROM backend_start)) FROM pg_stat_activity";
    private static final String PID = "SELECT pg_backend_pid()::text";
    private static final String NOT_SUPPORTED = "0A000";

    /** Takes a connection that has just logged in. If this fails, the caller closes it. */
    public static Session of(Link link, Link.Server server) throws SQLException {
        String pid = link.ask(PID).get(0);
        if (!pid.equals(Integer.toString(link.announcedPid())) && isShared(link, pid, server)) {
            throw new SQLException(
                    "the database is behind a pooler in transaction or statement mode, which shares out the sessions"
                            + " that hold Ribwatch's advisory locks, settings and temporary tables;"
                            + " connect directly, or set pool_mode = session",
                    NOT_SUPPORTED);
        }
        link.ask(KEEPALIVE);
        return new Session(
                link,
                link.ask(IDS + " WHERE pid = pg_backend_pid()").get(0),
                Boolean.parseBoolean(
                        link.ask("SELECT pg_is_in_recovery()::text").get(0)));
    }

    /** The IDs of all sessions of the link's server. */
    public static Set<String> all(Link link) throws SQLException {
        return Set.copyOf(link.ask(IDS));
    }

    /**
     * A pooler that hands out the process last used gives two clients the same one. A pooler that takes them in turn
     * gives one client several. Neither question leaves anything behind in a process that is somebody else's next.
     */
    private static boolean isShared(Link link, String pid, Link.Server server) throws SQLException {
        Set<String> own = new HashSet<>(List.of(pid));
        Set<String> others = new HashSet<>();
        try (Link other = server.open()) {
            // Strict turns could keep step with the pooler's. A fifth time, JDBC would prepare the statement by name.
            for (Link asked : List.of(other, other, link, link, other, link, other)) {
                (asked.equals(link) ? own : others).addAll(asked.ask(PID));
            }
        }
        return own.size() > 1 || others.size() > 1 || own.equals(others);
    }
}
