package io.ribwatch.alerting.alerts;

import io.ribwatch.network.Session;
import java.util.List;
import java.util.stream.Stream;

/** Parts of sentences that several rules use. */
public final class Wording {
    private static final int MOST_NAMED = 3;

    private Wording() {}

    /** "1 router" or "2 routers". */
    public static String count(long count, String noun) {
        return count + " " + noun + (count == 1 ? "" : noun.endsWith("x") ? "es" : "s");
    }

    /** "A", "A and B", or "A, B, C and 4 more". */
    public static String list(Stream<String> all) {
        List<String> names = all.distinct().toList();
        int before = Math.min(names.size() - 1, MOST_NAMED);
        return names.size() < 2
                ? String.join("", names)
                : String.join(", ", names.subList(0, before)) + " and "
                        + (names.size() - before == 1 ? names.get(before) : (names.size() - before) + " more");
    }

    /** As {@link #list}, each with its router. */
    public static String sessions(Stream<Session> sessions) {
        return list(sessions.map(session -> session.title() + " on " + session.router()));
    }

    /** @param routers on how many the route got that far */
    public static String reach(Reach reach, long routers) {
        return switch (reach) {
            case OUTSIDE -> "seen only from outside";
            case REJECTED -> "rejected everywhere";
            case RECEIVED ->
                "received on " + count(routers, "router") + ", where no monitored view shows whether it is accepted";
            case ACCEPTED -> "accepted on " + count(routers, "router");
            case BEST -> "best on " + count(routers, "router");
        };
    }
}
