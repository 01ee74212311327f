package io.ribwatch.rib.rules;

import io.ribwatch.events.writer.StoredFeeds;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouterId;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What is stored of a {@link Peer}.
 *
 * @param state what readers were last told; null until the first step
 * @param session what the router last said of the BGP session
 * @param connectionId the connection that {@code sequence}, {@code reported} and {@code recordsLost} are about
 * @param dumpOpenedAt set from a Peer Up or a reconnect until calm: a table that appears then is being dumped
 */
public record StoredPeer(
        PeerId id,
        RouterId router,
        QualifiedIdentity identity,
        PeerFacts facts,
        @Nullable PeerState state,
        long since,
        PeerState session,
        long connectionId,
        long sequence,
        boolean reported,
        boolean recordsLost,
        long clock,
        long dumpOpenedAt,
        long progressAt,
        List<Table.Stored> tables,
        StoredFeeds feeds) {
    /** A peer of which nothing has been said yet. */
    public static StoredPeer blank(PeerId id, RouterId router, QualifiedIdentity identity) {
        return new StoredPeer(
                id,
                router,
                identity,
                new PeerFacts(),
                null,
                0,
                PeerState.UNKNOWN,
                0,
                0,
                false,
                false,
                0,
                0,
                0,
                List.of(),
                StoredFeeds.getDefaultInstance());
    }
}
