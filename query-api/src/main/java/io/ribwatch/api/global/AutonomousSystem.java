package io.ribwatch.api.global;

import io.ribwatch.api.enrichment.AsProfile;
import io.ribwatch.api.enrichment.Exchange;
import io.ribwatch.wire.attribute.AsPath;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What the present routes say of one AS. */
public record AutonomousSystem(
        long asn,
        @Nullable String name,
        @Nullable String organization,

        @Schema(description = "Where it is registered.") @Nullable
        String country,

        @Schema(description = "Where PeeringDB lists a port of it.")
        List<Exchange> exchanges,

        long prefixCount,

        @Schema(description = "The first 10000 prefixes that it originates.")
        List<String> prefixes,

        @Schema(description = "The ASes just before it in a path.")
        List<Adjacency> upstreams,

        @Schema(description = "The ASes just after it in a path.")
        List<Adjacency> downstreams,

        @Schema(description = "The neighbours come from a sample of the routes: each is real, but some may be missing.")
        boolean sampled) {

    public record Adjacency(
            long asn,
            @Nullable String name,

            @Schema(description = "Distinct AS paths that show it.")
            long paths) {}

    /** Prepending and confederation segments are passed over. An AS_SET has no order, so it is nobody's neighbour. */
    static Map<Long, Long> neighbors(long asn, Set<AsPath> paths, boolean upstream) {
        Map<Long, Long> counts = new TreeMap<>();
        for (AsPath path : paths) {
            Set<Long> found = new HashSet<>();
            Long previous = null;
            for (AsPath.Segment segment : path.segments()) {
                if (segment.kind() == AsPath.Kind.SET) {
                    previous = null;
                } else if (segment.kind() == AsPath.Kind.SEQUENCE) {
                    for (long hop : segment.asns()) {
                        if (previous != null && previous != hop && (upstream ? hop : previous) == asn) {
                            found.add(upstream ? previous : hop);
                        }
                        previous = hop;
                    }
                }
            }
            found.forEach(neighbor -> counts.merge(neighbor, 1L, Long::sum));
        }
        return counts;
    }

    static List<Adjacency> named(Map<Long, Long> counts, AsProfile profile) {
        return counts.entrySet().stream()
                .map(count -> new Adjacency(count.getKey(), profile.names().get(count.getKey()), count.getValue()))
                .toList();
    }
}
