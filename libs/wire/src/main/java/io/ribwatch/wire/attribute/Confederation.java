package io.ribwatch.wire.attribute;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * ASes that the Internet sees as one. A route that is made in a member is stored with that member's AS as its origin, and
 * judged by the confederation's. The SQL function {@code shown_origin} is {@link #origin} for searches.
 *
 * @param asn the confederation's own
 * @param inside the ASes that a path can have, besides confederation segments, without having been in another network
 * @param members the stored origins that stand for {@code asn} if the path has a confederation segment
 * @param privateMembers those of them that also do if it has none
 */
public record Confederation(long asn, Set<Long> inside, Set<Long> members, Set<Long> privateMembers) {
    public static final Confederation NONE = new Confederation(0, Set.of(), Set.of(), Set.of());

    /** @param stored by {@link AsPath#origin} */
    public @Nullable Long origin(@Nullable Long stored, String pathText) {
        if (stored == null || !members.contains(stored)) {
            return stored;
        }
        AsPath path = AsPath.parse(pathText);
        boolean madeHere = path.segments().stream()
                .allMatch(segment -> segment.kind().isConfederation() || inside.containsAll(segment.asns()));
        return madeHere && (path.hasConfederation() || privateMembers.contains(stored)) ? Long.valueOf(asn) : stored;
    }
}
