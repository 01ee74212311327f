package io.ribwatch.cli.capture;

import io.ribwatch.command.input.InputFile;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Finds the BMP messages in a packet capture, on whatever ports, in one pass. */
public final class Capture {
    /** Past this many flows, the one that has been silent longest is ended. */
    static final int MAX_FLOWS = 100_000;

    private static final long MAX_HELD_BYTES = 256 << 20;

    /** Hears only of flows that carry BMP. */
    public interface Listener {
        void message(Flow flow, byte[] message);

        /** The same flow may begin again later, as a new connection. */
        void ended(Flow flow, Tally tally);
    }

    /**
     * @param missingBytes what the capture lacks between the flow's first and last byte
     * @param skippedBytes what it has outside whole messages
     */
    public record Tally(long messages, long missingBytes, long skippedBytes) {}

    private final Listener listener;
    private final Map<Flow, Reassembly> flows = new LinkedHashMap<>(16, 0.75f, true);
    private long heldBytes;

    private Capture(Listener listener) {
        this.listener = listener;
    }

    public static boolean isCapture(byte[] start) {
        int magic = start.length < Integer.BYTES ? 0 : ByteBuffer.wrap(start).getInt();
        return magic == PcapngFile.SECTION || PcapFile.hasMagic(magic);
    }

    /** Returns, in words, what kept a part of the file from being read. */
    public static List<String> read(BufferedInputStream in, Listener listener) throws IOException {
        boolean nextGeneration =
                ByteBuffer.wrap(InputFile.peek(in, Integer.BYTES)).getInt() == PcapngFile.SECTION;
        return new Capture(listener).read(nextGeneration ? new PcapngFile(in) : new PcapFile(in));
    }

    private List<String> read(CaptureFile file) throws IOException {
        List<String> notes = new ArrayList<>();
        try {
            for (Packet packet = file.next(); packet != null; packet = file.next()) {
                Segment segment = Segment.of(packet);
                if (segment != null) {
                    accept(segment);
                } else if (notes.isEmpty() && !LinkLayer.knows(packet.linkType())) {
                    notes.add("packets of link type " + packet.linkType() + " were skipped; " + LinkLayer.KNOWN
                            + " are read");
                }
            }
        } catch (EOFException e) {
            notes.add("the file is cut off inside a packet");
        }
        flows.values().forEach(Reassembly::finish);
        return notes;
    }

    private void accept(Segment segment) throws IOException {
        boolean opens = segment.has(Segment.SYN);
        int sequence = segment.sequence() + (opens ? 1 : 0);
        Reassembly flow = flows.get(segment.flow());
        if (flow == null && !opens && segment.payload().limit() == 0) {
            return;
        }
        if (flow == null || (opens && !flow.startsAt(sequence))) {
            forget(segment.flow());
            if (flows.size() == MAX_FLOWS) {
                forget(flows.keySet().iterator().next());
            }
            flow = new Reassembly(sequence, new MessageCutter(segment.flow(), opens, listener));
            flows.put(segment.flow(), flow);
        }
        heldBytes -= flow.heldBytes();
        flow.accept(sequence, segment);
        heldBytes += flow.heldBytes();
        if (heldBytes > MAX_HELD_BYTES) {
            throw new IOException("more than " + (MAX_HELD_BYTES >> 20)
                    + " MiB waits for missing packets; filter the capture down to the BMP port");
        }
    }

    private void forget(Flow key) {
        Reassembly flow = flows.remove(key);
        if (flow != null) {
            heldBytes -= flow.heldBytes();
            flow.finish();
        }
    }
}
