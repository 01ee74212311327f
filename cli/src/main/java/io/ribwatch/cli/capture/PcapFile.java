package io.ribwatch.cli.capture;

import io.ribwatch.command.input.InputFile;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The classic pcap format. */
final class PcapFile implements CaptureFile {
    private static final Set<Integer> MAGICS = Set.of(0xa1b2c3d4, 0xa1b23c4d);
    private static final int FILE_HEADER_BYTES = 24;
    private static final int RECORD_HEADER_BYTES = 16;

    private final BufferedInputStream in;
    private final ByteOrder order;
    private final int linkType;

    PcapFile(BufferedInputStream in) throws IOException {
        this.in = in;
        ByteBuffer header = CaptureFile.read(in, FILE_HEADER_BYTES, ByteOrder.BIG_ENDIAN);
        order = MAGICS.contains(header.getInt(0)) ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        // The field's upper bits describe the frame check sequence.
        linkType = header.order(order).getInt(20) & 0xffff;
    }

    static boolean hasMagic(int first) {
        return MAGICS.contains(first) || MAGICS.contains(Integer.reverseBytes(first));
    }

    @Override
    public @Nullable Packet next() throws IOException {
        if (InputFile.peek(in, 1).length == 0) {
            return null;
        }
        long captured = Integer.toUnsignedLong(
                CaptureFile.read(in, RECORD_HEADER_BYTES, order).getInt(8));
        return new Packet(linkType, CaptureFile.read(in, captured, ByteOrder.BIG_ENDIAN));
    }
}
