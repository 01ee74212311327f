package io.ribwatch.rib.query;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Chooses peers by what they are to us. What is null lets every peer pass. The RIB knows no roles and tags, so a filter that
 * has one must be {@linkplain #resolve resolved} before a search takes it.
 *
 * @param role such as {@code customer}
 * @param tag {@code site:ams}, or {@code site} for any value
 * @param peerIds the peers that have the role and the tag
 */
public record NeighborFilter(
        @Nullable Long asn,
        @Nullable String role,
        @Nullable String tag,
        @Nullable Set<Integer> peerIds) {

    public static final NeighborFilter ALL = of(null, null, null);

    /** Knows the roles and tags of peers. */
    public interface Directory {
        Set<Integer> peerIds(@Nullable String role, @Nullable String tag);
    }

    public static NeighborFilter of(@Nullable Long asn, @Nullable String role, @Nullable String tag) {
        return new NeighborFilter(asn, role, tag, null);
    }

    public boolean needsNetwork() {
        return role != null || tag != null;
    }

    public NeighborFilter resolve(Directory directory) {
        return needsNetwork() ? new NeighborFilter(asn, role, tag, directory.peerIds(role, tag)) : this;
    }
}
