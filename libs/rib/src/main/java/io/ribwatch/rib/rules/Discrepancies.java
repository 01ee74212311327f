package io.ribwatch.rib.rules;

import io.ribwatch.events.writer.StoredDiscrepancy;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Discrepancy discrepancies} that one batch touches. They are stored like routes, so that a connection can be a
 * whole table behind, and a new writer goes on where the last one stopped. Most are settled within the batch that makes
 * them, and never reach the store.
 */
public final class Discrepancies {
    /** The part of the storage that keeps them. */
    public interface Store {
        /** Those of any connection. */
        List<Discrepancy.Stored> find(List<RouteId> routes);

        List<Discrepancy.Stored> notedBefore(List<TableId> tables, long connection, long time, int most);

        void put(List<Discrepancy.Stored> discrepancies);

        void delete(List<Discrepancy.Key> keys);

        void delete(List<TableId> tables, long connection);
    }

    private record Forgotten(List<TableId> tables, long connection) {
        boolean covers(Discrepancy.Key key) {
            return key.connection() == connection && tables.contains(key.route().table());
        }
    }

    private final Map<Discrepancy.Key, Discrepancy> known = new HashMap<>();
    private final Set<Discrepancy.Key> stored = new HashSet<>();
    private final Set<Discrepancy.Key> changed = new LinkedHashSet<>();
    private final List<Forgotten> forgotten = new ArrayList<>();

    /** Must come before any other use of these routes. */
    void fetch(List<RouteId> routes, Store store) {
        if (!routes.isEmpty()) {
            write(store);
            store.find(routes).forEach(this::remember);
        }
    }

    List<Discrepancy> notedBefore(Peer peer, Feed feed, long time, int most, Store store) {
        write(store);
        return store.notedBefore(tables(peer), feed.connection(), time, most).stream()
                .map(this::remember)
                .toList();
    }

    private Discrepancy remember(Discrepancy.Stored found) {
        stored.add(found.key());
        return known.computeIfAbsent(found.key(), absent -> new Discrepancy(found));
    }

    @Nullable
    Discrepancy find(RouteId route, Feed feed) {
        return feed.state().getDiscrepancies() == 0 ? null : known.get(new Discrepancy.Key(route, feed.connection()));
    }

    /** Changes a discrepancy, which need not exist before or after, and keeps the feed's count. */
    void change(RouteId route, Feed feed, Consumer<Discrepancy> change) {
        Discrepancy.Key key = new Discrepancy.Key(route, feed.connection());
        Discrepancy before = known.remove(key);
        Discrepancy after = before != null
                ? before
                : new Discrepancy(new Discrepancy.Stored(key, 0, StoredDiscrepancy.getDefaultInstance()));
        change.accept(after);
        if (!after.isSettled()) {
            known.put(key, after);
        }
        feed.countDiscrepancies((after.isSettled() ? 0 : 1) - (before == null ? 0 : 1));
        if (after.isHopeless()) {
            feed.spoil();
        }
        changed.add(key);
    }

    /** Drops all of a feed's. */
    void forget(Peer peer, Feed feed) {
        if (feed.state().getDiscrepancies() > 0) {
            Forgotten all = new Forgotten(tables(peer), feed.connection());
            forgotten.add(all);
            known.keySet().removeIf(all::covers);
            feed.countDiscrepancies(-feed.state().getDiscrepancies());
        }
    }

    void write(Store store) {
        forgotten.forEach(all -> store.delete(all.tables, all.connection));
        forgotten.clear();
        if (changed.isEmpty()) {
            return;
        }
        List<Discrepancy.Stored> kept = new ArrayList<>();
        List<Discrepancy.Key> settled = new ArrayList<>();
        for (Discrepancy.Key key : changed) {
            Discrepancy discrepancy = known.get(key);
            if (discrepancy != null) {
                kept.add(discrepancy.stored());
                stored.add(key);
            } else if (stored.remove(key)) {
                settled.add(key);
            }
        }
        changed.clear();
        store.delete(settled);
        store.put(kept);
    }

    private static List<TableId> tables(Peer peer) {
        return peer.tables.stream().map(table -> table.id).toList();
    }
}
