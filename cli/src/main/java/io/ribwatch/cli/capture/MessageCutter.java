package io.ribwatch.cli.capture;

import io.ribwatch.wire.bmp.BmpFramer;
import java.util.Arrays;

/**
 * Cuts one flow into whole BMP messages. Where the flow starts mid-stream or has a hole, it searches for the next
 * message. In a flow of another protocol it finds none. It holds at most one message and one segment.
 */
final class MessageCutter {
    private final Flow flow;
    private final Capture.Listener listener;
    private byte[] buffer = new byte[0];
    private int start;
    private int end;

    /** Whether {@code start} is where the flow began or a message ended, so that a header there is believed. */
    private boolean aligned;

    private long messages;
    private long skipped;
    private long missing;

    MessageCutter(Flow flow, boolean fromFirstByte, Capture.Listener listener) {
        this.flow = flow;
        this.listener = listener;
        aligned = fromFirstByte;
    }

    void accept(byte[] bytes, int offset, int length) {
        if (end + length > buffer.length) {
            buffer = Arrays.copyOfRange(buffer, start, start + 2 * (end - start) + length);
            end -= start;
            start = 0;
        }
        System.arraycopy(bytes, offset, buffer, end, length);
        end += length;
        cut(true);
    }

    void hole(long bytes) {
        drain();
        missing += bytes;
    }

    void finish() {
        drain();
        if (messages > 0) {
            listener.ended(flow, new Capture.Tally(messages, missing, skipped));
        }
    }

    int heldBytes() {
        return buffer.length;
    }

    private void drain() {
        cut(false);
        skipped += end - start;
        buffer = new byte[0];
        start = 0;
        end = 0;
        aligned = false;
    }

    private void cut(boolean moreMayCome) {
        while (end - start >= BmpFramer.HEADER_BYTES) {
            boolean believable = (aligned && messages > 0) || Boundary.hasKnownType(buffer, start);
            int length = believable ? Boundary.length(buffer, start) : 0;
            boolean whole = length <= end - start;
            if (!whole && (moreMayCome || aligned)) {
                return;
            }
            if (length > 0 && whole && (aligned || startsMessages(length))) {
                listener.message(flow, Arrays.copyOfRange(buffer, start, start + length));
                messages++;
                start += length;
                aligned = true;
            } else {
                start++;
                skipped++;
                aligned = false;
            }
        }
    }

    private boolean startsMessages(int length) {
        return Boundary.convinces(Arrays.copyOfRange(buffer, start, start + length));
    }
}
