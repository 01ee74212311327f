package io.ribwatch.rpki;

import io.ribwatch.wire.attribute.AsPath;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * ASPA verification of AS paths, by draft-ietf-sidrops-aspa-verification.
 *
 * @param providers by customer AS. An AS without an ASPA is absent
 */
public record PathVerifier(Map<Long, ? extends Collection<Long>> providers) {
    /** The first AS outside our confederation, if the path has one. */
    static @Nullable Long first(AsPath path) {
        for (AsPath.Segment segment : path.segments()) {
            if (!segment.kind().isConfederation() && !segment.asns().isEmpty()) {
                return segment.asns().get(0);
            }
        }
        return null;
    }

    /** The ASes outside our confederation, nearest first. */
    static Stream<Long> asns(AsPath path) {
        return external(path).flatMap(segment -> segment.asns().stream());
    }

    private static Stream<AsPath.Segment> external(AsPath path) {
        return path.segments().stream().filter(segment -> !segment.kind().isConfederation());
    }

    /**
     * @param path without our own AS in front
     * @param role null if not known, in which case the verdict is unknown unless both procedures agree
     * @param peerAsn the AS that must be first in the path; null if the route is not as an external peer sent it
     * @return null for a route from within our own AS
     */
    @Nullable
    PathVerdict verify(AsPath path, @Nullable Role role, @Nullable Long peerAsn) {
        Long first = first(path);
        if (first == null && peerAsn == null) {
            return null;
        }
        if (external(path).anyMatch(segment -> segment.kind().isSet())) {
            return new PathVerdict("invalid", "as-set", null);
        }
        if (first == null || (peerAsn != null && Role.addsItsAs(role) && !first.equals(peerAsn))) {
            return new PathVerdict("invalid", "wrong-neighbor", null);
        }
        List<Long> fromOrigin = new ArrayList<>();
        asns(path).forEach(asn -> {
            if (fromOrigin.isEmpty() || !fromOrigin.get(fromOrigin.size() - 1).equals(asn)) {
                fromOrigin.add(asn);
            }
        });
        Collections.reverse(fromOrigin);
        if (role != null) {
            return verify(fromOrigin, role == Role.PROVIDER);
        }
        PathVerdict upstream = verify(fromOrigin, false);
        PathVerdict downstream = verify(fromOrigin, true);
        return upstream.state().equals(downstream.state())
                ? downstream
                : new PathVerdict("unknown", "no-role", upstream.hop());
    }

    /** A path is free of valleys if a ramp up from the origin and, downstream, a ramp down to us together span it. */
    private PathVerdict verify(List<Long> fromOrigin, boolean downstream) {
        List<Long> fromNeighbor = new ArrayList<>(fromOrigin);
        Collections.reverse(fromNeighbor);
        for (boolean attestedOnly : List.of(false, true)) {
            int up = ramp(fromOrigin, attestedOnly);
            if (up + (downstream ? ramp(fromNeighbor, attestedOnly) : 0) < fromOrigin.size()) {
                PathVerdict.Hop hop = new PathVerdict.Hop(fromOrigin.get(up - 1), fromOrigin.get(up));
                return attestedOnly
                        ? new PathVerdict("unknown", "no-attestation", hop)
                        : new PathVerdict("invalid", "not-provider", hop);
            }
        }
        return PathVerdict.VALID;
    }

    /** How many ASes from the start may be, or are attested to be, a chain of customers and their providers. */
    private int ramp(List<Long> path, boolean attestedOnly) {
        for (int length = 1; length < path.size(); length++) {
            Collection<Long> attested = providers.get(path.get(length - 1));
            if (attested == null ? attestedOnly : path.get(length) == 0 || !attested.contains(path.get(length))) {
                return length;
            }
        }
        return path.size();
    }
}
