package io.ribwatch.api.verdicts;

import io.ribwatch.rpki.PathVerdict;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A peer, as path verification sees it.
 *
 * @param external its Peer Up gave a local AS other than its own
 * @param negotiated its role by the session's capabilities
 */
public record Neighbor(long asn, boolean external, @Nullable Role negotiated) {
    /** Reads a peer's columns {@code asn} and {@code session}. */
    public static Neighbor of(Row row) {
        long asn = row.getLong("asn");
        JsonObject session = row.getJsonObject("session");
        Long localAsn = session.getLong("local_asn");
        return new Neighbor(
                asn,
                asn != 0 && localAsn != null && localAsn != asn,
                Role.negotiated(words(session, "sent_capabilities"), words(session, "received_capabilities"))
                        .orElse(null));
    }

    private static List<String> words(JsonObject session, String name) {
        return session.getJsonArray(name, new JsonArray()).stream()
                .map(String::valueOf)
                .toList();
    }

    /** Null if the peer is not known to be external, or nothing gives its role. */
    public @Nullable Role role(RoleSettings settings) {
        if (!external) {
            return null;
        }
        return negotiated == null ? settings.of(asn) : negotiated;
    }

    /** Policy may rewrite a path, so the peer's AS has to be first only before it. */
    @Nullable
    PathVerdict verify(PathVerifier verifier, AsPath path, View view, RoleSettings settings) {
        if (external
                && view != View.LOC_RIB
                && path.segments().stream().noneMatch(segment -> segment.kind().isConfederation())) {
            return verifier.verify(path, role(settings), view == View.IN_PRE ? Long.valueOf(asn) : null);
        }
        Long first = PathVerifier.neighbor(path);
        return first == null ? null : verifier.verify(path, settings.of(first), null);
    }
}
