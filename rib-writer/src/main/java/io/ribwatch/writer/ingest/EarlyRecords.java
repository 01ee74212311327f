package io.ribwatch.writer.ingest;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.rules.PartitionRib;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Small records from far ahead in a partition that lags, so that a quiet peer need not wait for another's dump. Nothing
 * here is needed: every record also comes in its turn, and is then skipped by its sequence number.
 */
final class EarlyRecords {
    private static final int MAX_RECORD_BYTES = 64 << 10;
    private static final int MAX_PEER_BYTES = 256 << 10;
    private static final int MAX_BYTES = 1 << 20;

    private static final class Line {
        final Deque<Inbox.Entry> entries = new ArrayDeque<>();
        int bytes;
    }

    /** @param lastOffset of the record that is furthest ahead, or -1 */
    record Taken(List<BmpRecord> records, long lastOffset) {}

    private final Map<String, Line> byPeer = new LinkedHashMap<>();
    private int bytes;
    private long nextOffset;
    private boolean news;

    synchronized long nextOffset() {
        return nextOffset;
    }

    synchronized boolean hasNews() {
        return news;
    }

    synchronized void clear() {
        byPeer.clear();
        bytes = 0;
        nextOffset = 0;
        news = false;
    }

    synchronized void offer(long offset, @Nullable String key, byte @Nullable [] value) {
        nextOffset = offset + 1;
        if (key == null || value == null || value.length > MAX_RECORD_BYTES || bytes + value.length > MAX_BYTES) {
            return;
        }
        Line line = byPeer.computeIfAbsent(key, absent -> new Line());
        if (line.bytes + value.length <= MAX_PEER_BYTES) {
            line.entries.add(new Inbox.Entry(offset, value));
            line.bytes += value.length;
            bytes += value.length;
            news = true;
        }
    }

    /** Takes the records that are their peers' very next, and drops those that have had their turn. */
    synchronized Taken take(PartitionRib rib, long appliedUpTo) {
        List<BmpRecord> records = new ArrayList<>();
        long lastOffset = -1;
        for (Line line : byPeer.values()) {
            // Peers that share a link-local address share a key, and each has its own sequence.
            Map<QualifiedIdentity, Integer> taken = new HashMap<>();
            while (!line.entries.isEmpty()) {
                Inbox.Entry entry = line.entries.element();
                BmpRecord record = entry.offset() < appliedUpTo ? null : entry.parse();
                if (record != null && record.hasPeer()) {
                    QualifiedIdentity peer = QualifiedIdentity.of(record.getPeer());
                    int ahead = taken.getOrDefault(peer, 0);
                    long before = rib.batchesBefore(record);
                    if (before > ahead) {
                        break;
                    }
                    if (before == ahead) {
                        records.add(record);
                        lastOffset = Math.max(lastOffset, entry.offset());
                        taken.put(peer, ahead + 1);
                    }
                }
                line.entries.remove();
                line.bytes -= entry.value().length;
                bytes -= entry.value().length;
            }
        }
        byPeer.values().removeIf(line -> line.entries.isEmpty());
        news = false;
        return new Taken(records, lastOffset);
    }
}
