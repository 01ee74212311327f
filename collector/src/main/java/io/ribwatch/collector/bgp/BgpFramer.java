package io.ribwatch.collector.bgp;

import static io.ribwatch.wire.bgp.BgpMessage.HEADER_BYTES;

import io.ribwatch.collector.bgp.BgpError.Kind;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bytes.ByteWriter;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;

/** Cuts a byte stream into BGP messages, with the checks of RFC 4271 section 6.1. It holds one message, of 64 KiB at most. */
final class BgpFramer {
    private static final int MAX_OPEN = 4096;

    private final ByteBuffer header = ByteBuffer.allocate(HEADER_BYTES);
    private ByteBuffer filling = header;
    private boolean inBody;

    static int type(byte[] message) {
        return message[HEADER_BYTES - 1] & 0xff;
    }

    /** Returns the next message with its header, or null if the chunk ran out first. */
    byte @Nullable [] next(ByteBuffer chunk) throws BgpError {
        if (!inBody && fillFrom(chunk)) {
            filling = ByteBuffer.allocate(checkedLength()).put(header.flip());
            inBody = true;
        }
        if (!inBody || !fillFrom(chunk)) {
            return null;
        }
        byte[] whole = new byte[filling.flip().remaining()];
        filling.get(whole);
        filling = header.clear();
        inBody = false;
        return whole;
    }

    private boolean fillFrom(ByteBuffer chunk) {
        int count = Math.min(chunk.remaining(), filling.remaining());
        filling.put(chunk.slice(chunk.position(), count));
        chunk.position(chunk.position() + count);
        return !filling.hasRemaining();
    }

    private int checkedLength() throws BgpError {
        if ((header.getLong(0) & header.getLong(Long.BYTES)) != -1) {
            throw new BgpError(
                    Kind.NOT_SYNCHRONIZED,
                    "not BGP: a message does not start with the marker"
                            + (header.get(0) == 3 ? " (it looks like BMP)" : ""));
        }
        int length = Short.toUnsignedInt(header.getShort(2 * Long.BYTES));
        int type = Byte.toUnsignedInt(header.get(HEADER_BYTES - 1));
        int body = length - HEADER_BYTES;
        boolean fits = switch (type) {
            case BgpMessage.OPEN -> body >= 10 && length <= MAX_OPEN;
            case BgpMessage.UPDATE, BgpMessage.ROUTE_REFRESH -> body >= 4;
            case BgpMessage.NOTIFICATION -> body >= 2;
            case BgpMessage.KEEPALIVE -> body == 0;
            default ->
                throw new BgpError(Kind.BAD_TYPE, "a message has the unknown type " + type, new ByteWriter().u8(type));
        };
        if (!fits) {
            throw new BgpError(
                    Kind.BAD_LENGTH,
                    "a message of type " + type + " cannot have " + length + " bytes",
                    new ByteWriter().u16(length));
        }
        return length;
    }
}
