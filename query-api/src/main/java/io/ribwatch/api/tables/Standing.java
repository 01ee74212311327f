package io.ribwatch.api.tables;

import io.ribwatch.network.Network;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What the network says of the peer that a row is about. */
public record Standing(
        @Schema(description = "The network file's present name for the peer, or `Loc-RIB`.") @Nullable
        String peerName,

        @Schema(description = "The present `role` of the peer.") @Nullable
        String peerRole) {
    public static Standing of(Network network, int peerId) {
        return network.session(peerId)
                .map(session -> new Standing(session.name(), Objects.toString(network.shownRole(session), null)))
                .orElse(new Standing(null, null));
    }
}
