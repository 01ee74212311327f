package io.ribwatch.wire.mrt;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.update.Update;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/**
 * Learns, in a first reading of a file, for which peers and families an ADD-PATH subtype is true.
 *
 * <p>FRR gives that subtype to all UPDATEs of a peer that sends path IDs in IPv4. Some IPv6 routes without an ID read
 * well both ways: 2a00:1400::/32 is also ::/0 with the ID 0x202a0014. Such a route may come before the first UPDATE
 * that reads only one way, so that UPDATE is looked for ahead.
 */
public final class PathIdMarks {
    /** Beyond this, a table starts from its subtype. */
    private static final int MAX_TABLES = 40_000;

    private record Table(MrtPeer peer, boolean sent, Family family) {
        Table(Bgp4mp.Message message, Family family) {
            this(message.peer(), message.sent(), family);
        }
    }

    private final Map<Table, Boolean> hasPathIds = new HashMap<>();

    public void learn(Bgp4mp.Message message) throws MalformedException {
        if (!message.pathIds() || hasPathIds.size() >= MAX_TABLES) {
            return;
        }
        Set<Family> open = new HashSet<>();
        Update with = message.decode(family -> {
            if (!hasPathIds.containsKey(new Table(message, family))) {
                open.add(family);
            }
            return PathIdGuess.forced(true);
        });
        if (open.isEmpty()) {
            return;
        }
        Update without = message.decode(family -> PathIdGuess.forced(false));
        for (Family family : open) {
            if (hasRoutes(with, family) != hasRoutes(without, family)) {
                hasPathIds.put(new Table(message, family), hasRoutes(with, family));
            }
        }
    }

    boolean expectsPathIds(Bgp4mp.Message message, Family family) {
        return message.pathIds() && hasPathIds.getOrDefault(new Table(message, family), true);
    }

    private static boolean hasRoutes(Update update, Family family) {
        return update.announcements().stream().anyMatch(each -> each.family().equals(family))
                || update.withdrawals().stream().anyMatch(each -> each.family().equals(family));
    }
}
