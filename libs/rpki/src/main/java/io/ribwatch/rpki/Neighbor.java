package io.ribwatch.rpki;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * A peer, as path verification sees it.
 *
 * @param local what we are to it
 * @param declared its role by the network file, or by the capabilities of its session
 */
public record Neighbor(long asn, LocalAs local, @Nullable Role declared) {
    /**
     * A peer by its own session alone. {@link Peers} also knows its router's other sessions.
     *
     * @param session as the peer's row has it
     */
    public static Neighbor of(long asn, Map<String, Object> session) {
        Long own = localAsn(session);
        return of(asn, session, new LocalAs(own, own == null ? Set.of() : Set.of(own)));
    }

    static Neighbor of(long asn, Map<String, Object> session, LocalAs local) {
        return new Neighbor(
                asn,
                local,
                Role.negotiated(words(session.get("sent_capabilities")), words(session.get("received_capabilities")))
                        .orElse(null));
    }

    static @Nullable Long localAsn(Map<String, Object> session) {
        return session.get("local_asn") instanceof Number local ? Long.valueOf(local.longValue()) : null;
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
        if (!local.isOtherThan(asn)) {
            return null;
        }
        return declared == null ? settings.roleOf(asn) : declared;
    }

    /** A path that the router reported for this peer, without our own AS in front. */
    public AsPath outside(AsPath path) {
        return local.strip(path, asn);
    }

    /** False for a route from within our own AS. Our AS alone from an external peer has been outside, or is forged. */
    public boolean cameFromOutside(AsPath path, View view) {
        return PathVerifier.first(isExternal(path, view) ? path : outside(path)) != null;
    }

    /**
     * Policy may rewrite a path, so the peer's AS has to be first only before it.
     *
     * @param path as the router reported it
     * @return null for a route of our own AS
     */
    public @Nullable PathVerdict verify(PathVerifier verifier, AsPath path, View view, RoleSettings settings) {
        AsPath outside = outside(path);
        if (isExternal(path, view)) {
            Role role = role(settings);
            // Our AS alone is our own route, which a route server may hand back as it got it.
            boolean handedBack =
                    outside.segments().isEmpty() && !path.segments().isEmpty() && !Role.addsItsAs(role);
            return handedBack ? null : verifier.verify(outside, role, view == View.IN_PRE ? Long.valueOf(asn) : null);
        }
        Long first = PathVerifier.first(outside);
        return first == null ? null : verifier.verify(outside, settings.roleOf(first), null);
    }

    /** A member of our confederation has another AS too, and only its paths tell it from an external peer. */
    private boolean isExternal(AsPath path, View view) {
        return local.isOtherThan(asn) && view != View.LOC_RIB && !path.hasConfederation();
    }
}
