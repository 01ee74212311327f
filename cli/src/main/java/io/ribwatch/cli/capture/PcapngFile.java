package io.ribwatch.cli.capture;

import io.ribwatch.command.input.InputFile;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The pcapng format. Each section has its own byte order and interfaces. */
final class PcapngFile implements CaptureFile {
    static final int SECTION = 0x0a0d0d0a;
    private static final int INTERFACE = 1;
    private static final int OBSOLETE_PACKET = 2;
    private static final int SIMPLE_PACKET = 3;
    private static final int ENHANCED_PACKET = 6;
    private static final int BYTE_ORDER_MAGIC = 0x1a2b3c4d;
    private static final int MAX_INTERFACES = 65_536;

    /** The type and the length, which is repeated after the body. */
    private static final int HEADER_BYTES = 8;

    private final BufferedInputStream in;
    private final List<Integer> linkTypes = new ArrayList<>();
    private ByteOrder order = ByteOrder.BIG_ENDIAN;

    PcapngFile(BufferedInputStream in) {
        this.in = in;
    }

    @Override
    public @Nullable Packet next() throws IOException {
        while (InputFile.peek(in, 1).length > 0) {
            ByteBuffer header = CaptureFile.read(in, HEADER_BYTES, order);
            int type = header.getInt(0);
            if (type == SECTION) {
                startSection();
            }
            int length = header.order(order).getInt(4);
            ByteBuffer block = CaptureFile.read(in, Integer.toUnsignedLong(length) - HEADER_BYTES, order);
            int bodyBytes = block.limit() - Integer.BYTES;
            if (bodyBytes < 0 || block.getInt(bodyBytes) != length) {
                throw new IOException("the capture is damaged: a block's two lengths differ");
            }
            try {
                Packet packet = read(type, block.limit(bodyBytes));
                if (packet != null) {
                    return packet;
                }
            } catch (IndexOutOfBoundsException e) {
                throw new IOException(
                        "the capture is damaged: a block is too short, or names an interface that is not described", e);
            }
        }
        return null;
    }

    private void startSection() throws IOException {
        int magic = CaptureFile.read(new ByteArrayInputStream(InputFile.peek(in, 4)), 4, ByteOrder.BIG_ENDIAN)
                .getInt();
        if (magic != BYTE_ORDER_MAGIC && magic != Integer.reverseBytes(BYTE_ORDER_MAGIC)) {
            throw new IOException("the capture is damaged: a section does not state its byte order");
        }
        order = magic == BYTE_ORDER_MAGIC ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN;
        linkTypes.clear();
    }

    private @Nullable Packet read(int type, ByteBuffer body) throws IOException {
        if (type == INTERFACE) {
            if (linkTypes.size() == MAX_INTERFACES) {
                throw new IOException("the capture has more than " + MAX_INTERFACES + " interfaces");
            }
            linkTypes.add(Short.toUnsignedInt(body.getShort(0)));
        }
        return switch (type) {
            case ENHANCED_PACKET -> new Packet(linkTypes.get(body.getInt(0)), body.slice(20, body.getInt(12)));
            case OBSOLETE_PACKET ->
                new Packet(linkTypes.get(Short.toUnsignedInt(body.getShort(0))), body.slice(20, body.getInt(12)));
            case SIMPLE_PACKET ->
                new Packet(linkTypes.get(0), body.slice(4, Math.min(body.getInt(0), body.limit() - 4)));
            default -> null;
        };
    }
}
