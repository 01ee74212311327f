package io.ribwatch.api.mrt;

import static java.util.Objects.requireNonNull;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.ribpostgres.read.HeldRoute;
import io.ribwatch.ribpostgres.read.RouteSearch;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.wire.mrt.TableDumpWriter;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One table's routes in order of prefix, a page at a time. */
final class TableCursor {
    private record Route(Prefix prefix, TableDumpWriter.Entry entry) {}

    private final TableId table;
    private final int peer;
    private final Deque<Route> page = new ArrayDeque<>();
    private @Nullable RouteId last;
    private boolean ended;

    /** @param peer its place in the peer index */
    TableCursor(TableId table, int peer) {
        this.table = table;
        this.peer = peer;
    }

    /** The page may have ended among the paths of its last prefix, so that prefix is not yet whole. */
    boolean needsPage() {
        return !ended && (page.isEmpty() || page.getFirst().prefix.equals(page.getLast().prefix));
    }

    Uni<Void> readPage(Snapshot snapshot, @Nullable Instant at, int rows) {
        if (page.size() > TableDumpWriter.MOST) {
            throw new IllegalArgumentException("MRT cannot hold so many paths of " + head());
        }
        return RouteSearch.ofTable(snapshot, table, at, last, rows)
                .invoke(found -> {
                    Map<UUID, byte[]> encoded = new HashMap<>();
                    for (HeldRoute route : found) {
                        Prefix prefix = requireNonNull(route.id().prefix());
                        byte[] attributes = encoded.computeIfAbsent(
                                route.version().attributesId(),
                                id -> AttributeBytes.of(
                                        route.version(), prefix.address().v6()));
                        page.add(new Route(
                                prefix,
                                new TableDumpWriter.Entry(
                                        peer,
                                        route.since().getEpochSecond(),
                                        route.id().key().pathId(),
                                        attributes)));
                        last = route.id();
                    }
                    ended = found.size() < rows;
                })
                .replaceWithVoid();
    }

    boolean isEmpty() {
        return page.isEmpty();
    }

    int peer() {
        return peer;
    }

    Prefix head() {
        return page.getFirst().prefix;
    }

    /** Takes all paths of the first prefix. */
    void takeHead(List<TableDumpWriter.Entry> into) {
        Prefix prefix = head();
        while (!page.isEmpty() && head().equals(prefix)) {
            into.add(page.removeFirst().entry);
        }
    }
}
