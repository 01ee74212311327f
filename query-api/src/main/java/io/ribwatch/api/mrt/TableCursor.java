package io.ribwatch.api.mrt;

import static java.util.Objects.requireNonNull;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.ribpostgres.read.Allowance;
import io.ribwatch.ribpostgres.read.HeldRoute;
import io.ribwatch.ribpostgres.read.NoRoomException;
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
import org.jspecify.annotations.Nullable;

/**
 * One table's routes in order of prefix, a page at a time. The pages become shorter when their routes are large: the rows of
 * one must fit into {@link #PAGE_BYTES}, and the routes that are kept of it into this table's share.
 */
final class TableCursor {
    static final long PAGE_BYTES = 8 << 20;

    /** The heap of a kept route, without its attributes. */
    private static final int ROUTE_BYTES = 130;

    private static final int SHRINK = 8;

    private record Route(RouteId id, Prefix prefix, TableDumpWriter.Entry entry) {}

    private final TableId table;
    private final int peer;
    private final Deque<Route> page = new ArrayDeque<>();
    private @Nullable RouteId last;
    private final int mostRows;
    private final long share;
    private int rows;
    private boolean ended;

    /** @param peer its place in the peer index */
    TableCursor(TableId table, int peer, int mostRows, long share) {
        this.mostRows = mostRows;
        this.share = share;
        rows = mostRows;
        this.table = table;
        this.peer = peer;
    }

    /** The page may have ended among the paths of its last prefix, so that prefix is not yet whole. */
    boolean needsPage() {
        return !ended && (page.isEmpty() || page.getFirst().prefix.equals(page.getLast().prefix));
    }

    Uni<Void> readPage(Snapshot snapshot, @Nullable Instant at) {
        if (page.size() > TableDumpWriter.MOST) {
            throw new IllegalArgumentException("MRT cannot hold so many paths of " + head());
        }
        Allowance room = rows == 1 ? Allowance.unlimited() : Allowance.of(PAGE_BYTES);
        Map<Long, byte[]> encoded = new HashMap<>();
        return RouteSearch.ofTable(snapshot.within(room), table, at, last, rows, route -> encode(route, encoded))
                .invoke(this::keep)
                .replaceWithVoid()
                .onFailure(NoRoomException.class)
                .recoverWithUni(() -> {
                    rows = Math.max(1, rows / SHRINK);
                    return readPage(snapshot, at);
                });
    }

    private Route encode(HeldRoute route, Map<Long, byte[]> encoded) {
        Prefix prefix = requireNonNull(route.id().prefix());
        byte[] attributes = encoded.computeIfAbsent(
                route.version().attributesId(),
                id -> AttributeBytes.of(route.version(), prefix.address().v6()));
        return new Route(
                route.id(),
                prefix,
                new TableDumpWriter.Entry(
                        peer, route.since().getEpochSecond(), route.id().key().pathId(), attributes));
    }

    private void keep(List<Route> found) {
        int kept = 0;
        for (long bytes = 0; kept < found.size() && bytes < share; kept++) {
            Route route = found.get(kept);
            page.add(route);
            last = route.id;
            bytes += ROUTE_BYTES + route.entry.attributes().length;
        }
        ended = kept == found.size() && kept < rows;
        rows = Math.min(mostRows, kept < found.size() ? kept : rows + rows / 4 + 1);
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
