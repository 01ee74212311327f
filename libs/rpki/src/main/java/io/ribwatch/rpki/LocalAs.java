package io.ribwatch.rpki;

import io.ribwatch.wire.attribute.AsPath;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The AS numbers that are ours on one session. In front of a path they are no hop of the route's way to us: FRR puts
 * them there when it reports an external peer's route, and every router does when it sends one. Behind another AS they
 * are a hop like any other.
 *
 * <p>A router has several if some sessions have a {@code local-as}. It adds that AS to the routes which it takes in
 * there, so they have it in front in the Loc-RIB too. FRR then reports {@code local-as router-as local-as peer-as ...}.
 *
 * @param own the session's local AS, if known
 * @param instance those of all sessions of its routing instance
 */
public record LocalAs(@Nullable Long own, Set<Long> instance) {
    /** Whether the session is known to lead to another AS. */
    boolean isOtherThan(long peerAsn) {
        return peerAsn != 0 && own != null && own != peerAsn;
    }

    /** The path without the copies of our AS that lead it. Confederation segments stay, and do not end those copies. */
    AsPath strip(AsPath path, long peerAsn) {
        Set<Long> ours = inFrontOf(path, peerAsn);
        if (ours.isEmpty()) {
            return path;
        }
        List<AsPath.Segment> kept = new ArrayList<>();
        boolean leading = true;
        for (AsPath.Segment segment : path.segments()) {
            if (leading && segment.kind() == AsPath.Kind.SEQUENCE) {
                List<Long> rest =
                        segment.asns().stream().dropWhile(ours::contains).toList();
                if (!rest.isEmpty()) {
                    kept.add(new AsPath.Segment(segment.kind(), rest));
                    leading = false;
                }
            } else {
                kept.add(segment);
                leading = leading && segment.kind().isConfederation();
            }
        }
        return new AsPath(kept);
    }

    private Set<Long> inFrontOf(AsPath path, long peerAsn) {
        if (!isOtherThan(peerAsn)) {
            return instance;
        }
        // Whatever our router adds on an external session starts with that session's AS.
        if (!Objects.equals(PathVerifier.first(path), own)) {
            return Set.of();
        }
        List<Long> front = PathVerifier.asns(path).limit(4).toList();
        Set<Long> ours = new HashSet<>(instance);
        if (front.size() == 4 && front.get(2).equals(own) && front.get(3) == peerAsn) {
            // FRR's form shows the router's AS, even if no session has it.
            ours.add(front.get(1));
        }
        ours.remove(peerAsn);
        return ours;
    }
}
