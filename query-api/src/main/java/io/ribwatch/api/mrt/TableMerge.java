package io.ribwatch.api.mrt;

import io.ribwatch.rib.TableId;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.mrt.TableDumpWriter;
import io.ribwatch.wire.net.Prefix;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/**
 * Merges a router's tables into one dump. Routes are stored table by table and MRT has them prefix by prefix, so this
 * holds a page of each table, and reads on in whichever runs out.
 */
final class TableMerge {
    private static final long KEPT_BYTES = 6 << 20;

    /** One page's rows, the routes that are kept, and the records that are made of them with one copy. */
    static final long MEMORY = TableCursor.PAGE_BYTES + 3 * KEPT_BYTES;

    private static final int ROWS_IN_ALL = 50_000;
    private static final int MIN_ROWS = 10;
    private static final int MAX_ROWS = 2500;

    private final Snapshot snapshot;
    private final @Nullable Instant at;
    private final Contents contents;
    private final Download download;
    private final TableDumpWriter writer;
    private final Deque<TableCursor> waiting = new ArrayDeque<>();
    private final PriorityQueue<TableCursor> ready =
            new PriorityQueue<>(Comparator.comparing(TableCursor::head).thenComparingInt(TableCursor::peer));
    private ByteWriter out = new ByteWriter();

    TableMerge(Snapshot snapshot, @Nullable Instant at, Contents contents, Download download) {
        this.snapshot = snapshot;
        this.at = at;
        this.contents = contents;
        this.download = download;

        int tables = Math.max(1, contents.tables().size());
        int rows = Math.max(MIN_ROWS, Math.min(MAX_ROWS, ROWS_IN_ALL / tables));
        writer = new TableDumpWriter(Math.max(0, contents.time().getEpochSecond()));
        Map<Integer, MrtPeer> peers = contents.peers();
        List<Integer> peerIds = List.copyOf(peers.keySet());
        contents.tables()
                .forEach(table -> waiting.add(new TableCursor(
                        new TableId(table.id()),
                        Collections.binarySearch(peerIds, table.peerId()),
                        rows,
                        KEPT_BYTES / tables)));
        out.bytes(writer.index(MrtPeer.NO_ID, contents.router() + " " + contents.view(), List.copyOf(peers.values())));
    }

    Uni<Void> run() {
        return Uni.createFrom()
                .deferred(this::step)
                .repeat()
                .whilst(more -> more)
                .onItem()
                .ignoreAsUni();
    }

    /** Reads one page, and sends what that has made whole. Tells whether more is to come. */
    private Uni<Boolean> step() {
        TableCursor cursor = waiting.poll();
        Uni<Void> read = cursor == null
                ? Uni.createFrom().voidItem()
                : cursor.readPage(snapshot, at).invoke(() -> place(cursor));
        return read.chain(() -> {
            if (!waiting.isEmpty()) {
                return Uni.createFrom().item(true);
            }
            while (waiting.isEmpty() && !ready.isEmpty()) {
                writeLowestPrefix();
            }
            boolean more = !waiting.isEmpty();
            byte[] records = out.toBytes();
            out = new ByteWriter();
            return download.write(contents, records, !more).replaceWith(more);
        });
    }

    private void writeLowestPrefix() {
        Prefix prefix = ready.element().head();
        List<TableDumpWriter.Entry> entries = new ArrayList<>();
        while (!ready.isEmpty() && ready.element().head().equals(prefix)) {
            TableCursor cursor = ready.remove();
            cursor.takeHead(entries);
            place(cursor);
        }
        out.bytes(writer.prefix(prefix, entries));
    }

    private void place(TableCursor cursor) {
        if (cursor.needsPage()) {
            waiting.add(cursor);
        } else if (!cursor.isEmpty()) {
            ready.add(cursor);
        }
    }
}
