package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.TableId;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the rules need of the storage within one transaction. All else that they change is in the {@link Batch}. */
public interface RibStore {
    /** @param next where the next step begins, or null if the table has no more */
    record Scan(List<PendingRoute> found, @Nullable RouteId next) {}

    /** The router's ID, which is created if it is new. */
    RouterId routerId(BmpConnection connection);

    /**
     * Takes the peers with this identity that other partitions have, which happens after the topic has grown. Null if one
     * of those partitions has its peer from a newer connection.
     */
    @Nullable
    List<StoredPeer> takeOver(RouterId router, BmpConnection connection, PeerIdentity identity);

    StoredPeer newPeer(RouterId router, QualifiedIdentity identity);

    /** Takes effect at once, since a new peer of the same batch may need the identity that this one had. */
    void requalify(PeerId peer, QualifiedIdentity identity);

    TableId newTableId();

    /** Those of the routes that are stored. One that is asked for twice may be found twice. */
    List<PendingRoute> find(Collection<RouteId> routes);

    /** Up to {@code rows} routes of a table with a generation below {@code below}, {@code from} included. */
    Scan scan(TableId table, @Nullable RouteId from, int rows, int below);

    void write(Collection<PendingRoute> routes);

    Discrepancies.Store discrepancies();
}
