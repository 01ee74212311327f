package io.ribwatch.alerting.outside;

import io.ribwatch.events.Micros;
import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The prefixes that are followed: the watched ones with their more-specifics, and each other one that a watched AS
 * originates. The latter needs a subscription of its own, or neither its withdrawal nor a new origin would arrive. A
 * route is kept only while its prefix is followed, since nothing else would ever end it. It also knows which peers
 * may have such a route, and it outlasts a connection.
 */
final class Scope {
    static final int MAX_ORIGINATED = 10_000;
    static final int MAX_PEERS = 10_000;

    /** A route that was heard of this recently may not be in the database yet. */
    private static final long WRITER_LAG = Micros.of(Duration.ofHours(1));

    private record Origination(long asn, long heardAt) {}

    private final Map<Prefix, Origination> originated = new HashMap<>();
    private final Set<RisPeer> peers = new HashSet<>();
    private WatchedRanges watched = WatchedRanges.of(List.of(), List.of());
    private long version;

    /** It rises whenever {@link #subscriptions} may have changed. */
    long version() {
        return version;
    }

    void watch(WatchedRanges next) {
        watched = next;
        originated
                .entrySet()
                .removeIf(entry -> next.covers(entry.getKey()) || !next.asns().contains(entry.getValue().asn));
        version++;
    }

    boolean follows(Prefix prefix) {
        return watched.covers(prefix) || originated.containsKey(prefix);
    }

    boolean knows(RisPeer peer) {
        return peers.contains(peer);
    }

    /** Tells whether there is room for the peer. */
    boolean admit(RisPeer peer) {
        return knows(peer) || (peers.size() < MAX_PEERS && peers.add(peer));
    }

    /** Follows the prefix from now on if its origin is watched. */
    void noteOrigin(Prefix prefix, @Nullable Long origin, long heardAt) {
        if (origin == null || !watched.asns().contains(origin) || prefix.length() == 0 || watched.covers(prefix)) {
            return;
        }
        boolean known = originated.containsKey(prefix);
        if (known || originated.size() < MAX_ORIGINATED) {
            originated.put(prefix, new Origination(origin, heardAt));
            version += known ? 0 : 1;
        }
    }

    /** Goes on with the prefixes that stored routes give a watched origin, and lets go of those that none does. */
    void restore(Inventory inventory, long now) {
        inventory.peers().forEach(this::admit);
        Map<Prefix, Long> stored = inventory.originated();
        originated
                .entrySet()
                .removeIf(entry -> !stored.containsKey(entry.getKey()) && now - entry.getValue().heardAt >= WRITER_LAG);
        stored.forEach((prefix, origin) -> {
            if (!originated.containsKey(prefix)) {
                noteOrigin(prefix, origin, 0);
            }
        });
        version++;
    }

    Set<Subscription> subscriptions() {
        Set<Subscription> all = new LinkedHashSet<>();
        all.add(new Subscription.OfPeerStates());
        watched.ranges().forEach(prefix -> all.add(new Subscription.OfPrefix(prefix, true)));
        originated.keySet().forEach(prefix -> all.add(new Subscription.OfPrefix(prefix, false)));
        watched.asns().forEach(asn -> all.add(new Subscription.OfOrigin(asn)));
        return all;
    }

    List<String> problems() {
        List<String> problems = new ArrayList<>(watched.problems());
        if (originated.size() >= MAX_ORIGINATED) {
            problems.add("The view from outside follows " + MAX_ORIGINATED
                    + " prefixes that watched ASes originate, and leaves out any more.");
        }
        if (peers.size() >= MAX_PEERS) {
            problems.add("The view from outside has " + MAX_PEERS + " peers, and leaves out any more.");
        }
        return problems;
    }
}
