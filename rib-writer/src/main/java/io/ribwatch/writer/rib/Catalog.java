package io.ribwatch.writer.rib;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerIdentity;
import java.util.Collection;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Hands out the IDs of routers, peers and tables. */
public interface Catalog {
    /** The router's ID, which is created if it is new. */
    int routerId(BmpConnection connection);

    /**
     * A peer that the link lacks: a new one, or one taken over from another partition after the topic has grown. Null
     * if that partition has it from a newer connection.
     */
    @Nullable
    Peer peer(Link link, PeerIdentity identity);

    int newTableId();

    /** Those of the routes that are stored. */
    List<Slot> stored(Collection<RouteId> routes);
}
