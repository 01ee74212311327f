package io.ribwatch.schema.session;

import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;

/**
 * Closes the connections whose server has vanished without a reset. A read timeout cannot tell that from a statement
 * that takes hours, and TCP's keepalive is silent while anything sent is unacknowledged. So the server is asked, over
 * another connection, which sessions it has. A connection is closed when its session is not among them, as after a
 * failover, or when three questions in a row get no answer.
 */
public final class SessionWatch {
    /** The pause between checks. */
    public static final Duration INTERVAL = Duration.ofSeconds(5);

    private static final int MAX_UNANSWERED = 3;

    /** The classes of SQLSTATE for a refused login and for no room: the server is there, and keeps its sessions. */
    private static final String ALIVE = "(28|53)...";

    /** Gets {@link Session#all} from the server. */
    public interface Question {
        Set<String> ask() throws SQLException;
    }

    private final Set<Session> sessions = ConcurrentHashMap.newKeySet();
    private final Consumer<String> warnings;
    private int unanswered;

    public SessionWatch(Consumer<String> warnings) {
        this.warnings = warnings;
    }

    /** From any thread. The session is watched until its connection is closed. */
    public void add(Session session) {
        sessions.add(session);
    }

    /** From one thread at a time. Returns whether the server answered, and had every session. */
    public boolean check(Question question) {
        sessions.removeIf(session -> session.link().isClosed());
        // A session that begins during the question may be missing from its answer.
        List<Session> asked = List.copyOf(sessions);
        if (asked.isEmpty()) {
            unanswered = 0;
            return true;
        }
        try {
            Set<String> present = question.ask();
            unanswered = 0;
            // One address may stand for several replicas, and the question may have gone to another.
            return !abort(
                    asked.stream()
                            .filter(session -> !session.standby() && !present.contains(session.id()))
                            .toList(),
                    "the server no longer has their sessions");
        } catch (SQLException e) {
            unanswered = String.valueOf(e.getSQLState()).matches(ALIVE) ? 0 : unanswered + 1;
            if (unanswered >= MAX_UNANSWERED) {
                unanswered = 0;
                abort(asked, "the server has stopped answering: " + e.getMessage());
            }
            return false;
        }
    }

    private boolean abort(List<Session> lost, String cause) {
        List<Link> open = lost.stream()
                .map(Session::link)
                .filter(link -> !link.isClosed())
                .toList();
        if (!open.isEmpty()) {
            warnings.accept("Closing " + open.size() + " of the connections to the database, because " + cause);
            open.forEach(Link::abort);
        }
        return !open.isEmpty();
    }
}
