package io.ribwatch.wire.mrt;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.update.Update;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * Remembers where one file's sessions carry path IDs. A record's subtype is only the first guess, as the negotiation
 * is over BMP: it speaks for a whole UPDATE, while ADD-PATH is agreed for each family.
 */
public final class Bgp4mpSessions {
    /** Beyond this, the session that has been quiet longest starts from its subtypes again. */
    static final int MAX_SESSIONS = 10_000;

    /** The subtype is part of the key, since a writer that gets it right may change it from one record to the next. */
    private record Table(boolean sent, Family family, boolean marked) {}

    private final Map<MrtPeer, Map<Table, PathIdGuess>> sessions = new LinkedHashMap<>(16, 0.75f, true);
    private final PathIdMarks marks;

    public Bgp4mpSessions(PathIdMarks marks) {
        this.marks = marks;
    }

    /** @throws MalformedException if not even its routes can be found */
    public Update decode(Bgp4mp.Message message) throws MalformedException {
        Map<Table, PathIdGuess> guesses = sessions.computeIfAbsent(message.peer(), peer -> new HashMap<>());
        if (sessions.size() > MAX_SESSIONS) {
            sessions.remove(sessions.keySet().iterator().next());
        }
        return message.decode(family -> guesses.computeIfAbsent(
                new Table(message.sent(), family, message.pathIds()),
                table -> PathIdGuess.startingFrom(marks.expectsPathIds(message, family))));
    }

    /** The peer's next session negotiates afresh. */
    public void forget(MrtPeer peer) {
        sessions.remove(peer);
    }
}
