package io.ribwatch.rpki;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A peer, as path verification sees it.
 *
 * @param external its Peer Up gave a local AS other than its own
 * @param negotiated its role by the session's capabilities
 */
public record Neighbor(long asn, boolean external, @Nullable Role negotiated) {
    /** @param session as the peer's row has it */
    public static Neighbor of(long asn, Map<String, Object> session) {
        return new Neighbor(
                asn,
                asn != 0 && session.get("local_asn") instanceof Number local && local.longValue() != asn,
                Role.negotiated(words(session.get("sent_capabilities")), words(session.get("received_capabilities")))
                        .orElse(null));
    }

    private static List<String> words(@Nullable Object array) {
        return array instanceof Iterable<?> items
                ? StreamSupport.stream(items.spliterator(), false)
                        .map(String::valueOf)
                        .toList()
                : List.of();
    }

    /** Null if the peer is not known to be external, or nothing gives its role. */
    public @Nullable Role role(RoleSettings settings) {
        if (!external) {
            return null;
        }
        return negotiated == null ? settings.roleOf(asn) : negotiated;
    }

    /** Policy may rewrite a path, so the peer's AS has to be first only before it. */
    public @Nullable PathVerdict verify(PathVerifier verifier, AsPath path, View view, RoleSettings settings) {
        if (external
                && view != View.LOC_RIB
                && path.segments().stream().noneMatch(segment -> segment.kind().isConfederation())) {
            return verifier.verify(path, role(settings), view == View.IN_PRE ? Long.valueOf(asn) : null);
        }
        Long first = PathVerifier.neighbor(path);
        return first == null ? null : verifier.verify(path, settings.roleOf(first), null);
    }
}
