package io.ribwatch.cli.capture;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** Puts the segments of one flow in order. Positions count from the flow's first byte, so they never wrap. */
final class Reassembly {
    /** A missing segment is given up once this much waits behind it. No TCP window in common use is larger. */
    static final int MAX_WAITING_BYTES = 16 << 20;

    private static final int BOOKKEEPING_BYTES = 128;

    private final int firstSequence;
    private final MessageCutter cutter;
    private final NavigableMap<Long, byte[]> waiting = new TreeMap<>();
    private long waitingBytes;
    private long delivered;
    private long end = Long.MAX_VALUE;
    private boolean finished;

    Reassembly(int firstSequence, MessageCutter cutter) {
        this.firstSequence = firstSequence;
        this.cutter = cutter;
    }

    boolean startsAt(int sequence) {
        return sequence == firstSequence;
    }

    /** A finished flow takes nothing more, so that a late retransmission is not a new connection. */
    void accept(int sequence, Segment segment) {
        if (finished) {
            return;
        }
        // The subtraction wraps as sequence numbers do.
        int ahead = sequence - (firstSequence + (int) delivered);
        long position = delivered + ahead;
        if (segment.has(Segment.FIN) || segment.has(Segment.RST)) {
            end = position + segment.payload().limit() < delivered
                    ? end
                    : position + segment.payload().limit();
        }
        if (!segment.has(Segment.RST)) {
            hold(position, segment.payload());
        }
        deliver(MAX_WAITING_BYTES);
        if (delivered >= end) {
            finish();
        }
    }

    void finish() {
        if (!finished) {
            finished = true;
            deliver(0);
            cutter.finish();
        }
    }

    long heldBytes() {
        return waitingBytes + cutter.heldBytes();
    }

    private void hold(long position, ByteBuffer payload) {
        byte[] known = waiting.get(position);
        if (payload.limit() > (known == null ? 0 : known.length)) {
            byte[] bytes = new byte[payload.limit()];
            payload.get(0, bytes);
            waiting.put(position, bytes);
            waitingBytes += bytes.length + (known == null ? BOOKKEEPING_BYTES : -known.length);
        }
    }

    /** Delivers what is in order, and skips holes until no more than {@code allowance} waits. */
    private void deliver(int allowance) {
        while (!waiting.isEmpty() && (waiting.firstKey() <= delivered || waitingBytes > allowance)) {
            Map.Entry<Long, byte[]> first = waiting.pollFirstEntry();
            byte[] bytes = first.getValue();
            waitingBytes -= bytes.length + BOOKKEEPING_BYTES;
            if (first.getKey() > delivered) {
                cutter.hole(first.getKey() - delivered);
                delivered = first.getKey();
            }
            long repeated = delivered - first.getKey();
            if (repeated < bytes.length) {
                cutter.accept(bytes, (int) repeated, bytes.length - (int) repeated);
                delivered = first.getKey() + bytes.length;
            }
        }
    }
}
