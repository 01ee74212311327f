package io.ribwatch.writer.ingest;

import com.google.protobuf.InvalidProtocolBufferException;
import io.ribwatch.events.v1.BmpRecord;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Hands one partition's records from the consumer's thread to a worker. */
final class Inbox {
    /** Past this the partition is paused, so it holds at most this and one fetch. */
    private static final int FULL_BYTES = 2 << 20;

    /** About 10,000 routes. A quiet peer of the partition waits for so many. */
    private static final int BATCH_BYTES = 512 << 10;

    /** So little takes a worker hardly longer than an empty transaction. */
    private static final int LITTLE_BYTES = 64 << 10;

    /** What a record costs beyond its value. */
    private static final int RECORD_BYTES = 128;

    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    record Entry(long offset, byte[] value) {
        /** Null if the value is no {@link BmpRecord}. */
        @Nullable
        BmpRecord parse() {
            try {
                return BmpRecord.parseFrom(value);
            } catch (InvalidProtocolBufferException e) {
                return null;
            }
        }
    }

    /**
     * Every record that Kafka had at {@code time} is before {@code offset}.
     *
     * @param watched the writer had watched Kafka without a break for long enough to judge a silence
     */
    record Watermark(long time, long offset, boolean watched) {}

    final EarlyRecords early = new EarlyRecords();
    final Lag lag = new Lag();
    private final Deque<Entry> entries = new ArrayDeque<>();
    private long bytes;
    private boolean accepting;
    private boolean lags;
    private long takenUpTo;
    private OptionalLong seek = OptionalLong.empty();
    private @Nullable Watermark watermark;

    /** Drops everything, and takes nothing more until {@link #readFrom}. */
    synchronized void close() {
        entries.clear();
        bytes = 0;
        accepting = false;
        lags = false;
        early.clear();
        seek = OptionalLong.empty();
        watermark = null;
    }

    synchronized void readFrom(long offset) {
        close();
        seek = OptionalLong.of(offset);
        takenUpTo = offset;
        lag.readFrom(offset);
    }

    /** The consumer must go to this offset before it offers more. */
    synchronized OptionalLong takeSeek() {
        OptionalLong taken = seek;
        seek = OptionalLong.empty();
        accepting |= taken.isPresent();
        return taken;
    }

    synchronized boolean wantsMore() {
        return accepting && bytes < FULL_BYTES;
    }

    synchronized void offer(long offset, long sentMillis, byte @Nullable [] value) {
        if (accepting) {
            Entry entry = new Entry(offset, value == null ? new byte[0] : value);
            entries.add(entry);
            lag.fetched(offset, sentMillis);
            bytes += RECORD_BYTES + entry.value.length;
            lags |= bytes >= FULL_BYTES;
        }
    }

    synchronized List<Entry> take(int maxRecords) {
        List<Entry> taken = new ArrayList<>();
        long before = bytes;
        while (!entries.isEmpty() && taken.size() < maxRecords && before - bytes < BATCH_BYTES) {
            Entry entry = entries.remove();
            bytes -= RECORD_BYTES + entry.value.length;
            taken.add(entry);
            takenUpTo = entry.offset + 1;
        }
        lags &= !entries.isEmpty();
        return taken;
    }

    /** From when it is full until it has run empty. */
    synchronized boolean lags() {
        return lags;
    }

    synchronized long readAheadFrom() {
        return Math.max(takenUpTo, early.nextOffset());
    }

    synchronized boolean holdsLittle() {
        return !entries.isEmpty() && bytes <= LITTLE_BYTES;
    }

    /** A watermark that has not been reached is kept, or a lagging partition would chase them for ever. */
    synchronized void mark(Watermark next) {
        if (watermark == null && accepting) {
            watermark = next;
        }
    }

    synchronized @Nullable Watermark takeWatermark(long appliedUpTo) {
        Watermark reached = watermark;
        if (reached == null || reached.offset > appliedUpTo) {
            return null;
        }
        watermark = null;
        return reached;
    }

    synchronized boolean hasWork(long appliedUpTo) {
        return !entries.isEmpty() || (watermark != null && watermark.offset <= appliedUpTo);
    }
}
