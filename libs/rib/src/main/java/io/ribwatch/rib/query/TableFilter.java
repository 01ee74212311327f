package io.ribwatch.rib.query;

import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Chooses tables. What is null lets every table pass.
 *
 * @param router a name or an address. With {@code routerId} as well, a router needs only one of them
 */
public record TableFilter(
        @Nullable String router,
        @Nullable RouterId routerId,
        @Nullable IpAddress peerAddress,
        @Nullable PeerId peerId,
        @Nullable View view,
        @Nullable Family family,
        NeighborFilter neighbors) {

    public static final TableFilter ALL = new TableFilter(null, null, null, null, null, null, NeighborFilter.ALL);

    public TableFilter withRouter(RouterId id) {
        return new TableFilter(null, id, peerAddress, peerId, view, family, neighbors);
    }

    public TableFilter withPeer(PeerId id) {
        return new TableFilter(router, routerId, null, id, view, family, neighbors);
    }

    public TableFilter withPeer(IpAddress address) {
        return new TableFilter(router, routerId, address, null, view, family, neighbors);
    }

    public TableFilter withView(View chosen) {
        return new TableFilter(router, routerId, peerAddress, peerId, chosen, family, neighbors);
    }

    public TableFilter withFamily(Family chosen) {
        return new TableFilter(router, routerId, peerAddress, peerId, view, chosen, neighbors);
    }

    public TableFilter withNeighbors(NeighborFilter chosen) {
        return new TableFilter(router, routerId, peerAddress, peerId, view, family, chosen);
    }

    /** With the peers that have its role and tag, as in {@code tables.resolve(network::peerIds)}. */
    public TableFilter resolve(NeighborFilter.Directory directory) {
        return withNeighbors(neighbors.resolve(directory));
    }

    /** What {@link #router} is if it is read as an address. */
    public Optional<IpAddress> routerAddress() {
        return Optional.ofNullable(router).flatMap(IpAddress::tryParse);
    }
}
