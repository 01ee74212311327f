package io.ribwatch.writer.rib;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.PeerIdentity;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Stands in for the database: it keeps the routes of each batch that is committed. */
final class MemoryCatalog implements Catalog {
    final Map<RouteId, Version> routes = new HashMap<>();
    int searched;
    private int lastId;

    @Override
    public int routerId(BmpConnection connection) {
        return ++lastId;
    }

    @Override
    public Peer peer(Link link, PeerIdentity identity) {
        return new Peer(++lastId, link, identity);
    }

    @Override
    public int newTableId() {
        return ++lastId;
    }

    @Override
    public List<Slot> stored(Collection<RouteId> wanted) {
        searched += wanted.size();
        return wanted.stream()
                .filter(routes::containsKey)
                .map(id -> new Slot(id, routes.get(id), ""))
                .toList();
    }

    void commit(Batch batch) {
        batch.slots.forEach((id, slot) -> routes.compute(id, (same, stored) -> {
            assertThat(slot.stored).as("what the batch knew of %s", id).isEqualTo(stored);
            return slot.current;
        }));
    }
}
