package io.ribwatch.alerting.watch;

import io.ribwatch.rpki.Peers;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A unicast route that a peer sent or a router chose.
 *
 * @param path as the router reported it
 * @param time when it appeared, in microseconds
 */
record Sighting(
        Prefix prefix,
        @Nullable Long origin,
        AsPath path,
        String router,
        int peerId,
        String peer,
        View view,
        long time) {
    /** False for a route from within our own AS, where more-specifics are the rule. */
    boolean isExternal(Peers peers) {
        return peers.get(peerId).cameFromOutside(path, view);
    }

    /** The AS before the origins, if the path has one before it reaches ours. */
    @Nullable
    Long upstream(Set<Long> origins, Peers peers) {
        return peers.get(peerId).outside(path).segments().stream()
                .filter(segment -> !segment.kind().isConfederation())
                .flatMap(segment -> segment.asns().stream())
                .filter(asn -> !origins.contains(asn))
                .reduce((earlier, later) -> later)
                .orElse(null);
    }

    String originText() {
        return origin == null ? "an AS_SET" : "AS" + origin;
    }

    JsonObject toJson() {
        return new JsonObject()
                .put("router", router)
                .put("peer", peer)
                .put("view", view.toString())
                .put("as_path", path.toString());
    }
}
