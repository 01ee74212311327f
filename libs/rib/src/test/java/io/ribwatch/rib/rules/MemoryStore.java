package io.ribwatch.rib.rules;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.TableId;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stands in for the database: it keeps the routes that are written. */
final class MemoryStore implements RibStore {
    private final Map<RouteId, Version> routes = new HashMap<>();
    int searched;
    private int lastId;

    @Override
    public RouterId routerId(BmpConnection connection) {
        return new RouterId(++lastId);
    }

    @Override
    public List<StoredPeer> takeOver(RouterId router, BmpConnection connection, PeerIdentity identity) {
        return List.of();
    }

    @Override
    public StoredPeer newPeer(RouterId router, QualifiedIdentity identity) {
        return StoredPeer.blank(new PeerId(++lastId), router, identity);
    }

    @Override
    public void requalify(PeerId peer, QualifiedIdentity identity) {}

    @Override
    public TableId newTableId() {
        return new TableId(++lastId);
    }

    @Override
    public List<PendingRoute> find(Collection<RouteId> wanted) {
        searched += wanted.size();
        return wanted.stream()
                .filter(routes::containsKey)
                .map(id -> new PendingRoute(id, routes.get(id)))
                .toList();
    }

    @Override
    public Scan scan(TableId table, RouteId from, int rows, int below) {
        throw new AssertionError("these tests leave the sweep undone");
    }

    /** These tests have one connection at a time. */
    @Override
    public Discrepancies.Store discrepancies() {
        return null;
    }

    @Override
    public void write(Collection<PendingRoute> pending) {
        pending.forEach(route -> routes.compute(route.id, (id, stored) -> {
            assertThat(route.stored).as("what the batch knew of %s", id).isEqualTo(stored);
            return route.current;
        }));
    }
}
