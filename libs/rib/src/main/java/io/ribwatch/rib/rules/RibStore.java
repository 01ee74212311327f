package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.TableId;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the rules need of the storage within one transaction. All else that they change is in the {@link Batch}. */
public interface RibStore {
    /** @param last the last route looked at, or null if the table has no more */
    record Scan(List<PendingRoute> found, @Nullable RouteId last) {}

    /** The router's ID, which is created if it is new. */
    RouterId routerId(BmpConnection connection);

    /**
     * A peer that this partition lacks: a new one, or one taken over from another partition after the topic has grown.
     * Null if that partition has it from a newer connection.
     */
    Peer.@Nullable Stored peer(RouterId router, BmpConnection connection, PeerIdentity identity);

    TableId newTableId();

    /** Those of the routes that are stored. One that is asked for twice may be found twice. */
    List<PendingRoute> find(Collection<RouteId> routes);

    /** Of a table's next {@code rows} routes, {@code from} included, those with a generation below {@code below}. */
    Scan scan(TableId table, @Nullable RouteId from, int rows, int below);

    void write(Collection<PendingRoute> routes);
}
