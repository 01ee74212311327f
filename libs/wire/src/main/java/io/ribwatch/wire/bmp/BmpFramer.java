package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bytes.MalformedException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * Cuts a byte stream into BMP messages, wherever its chunks end. It holds at most one message, and only as much of it
 * as has arrived.
 */
public final class BmpFramer {
    public static final int HEADER_BYTES = 6;

    private static final int TLS_HANDSHAKE = 0x16;

    private final int maxMessageBytes;
    private byte[] message = new byte[HEADER_BYTES];
    private int filled;
    private int length = HEADER_BYTES;
    private boolean oversized;

    public BmpFramer(int maxMessageBytes) {
        this.maxMessageBytes = maxMessageBytes;
    }

    /**
     * Takes bytes off {@code chunk} until a message is whole.
     *
     * @return the message with its header, or null if the chunk ran out first
     * @throws MalformedException if framing is lost, after which nothing more can be read
     */
    public byte @Nullable [] next(ByteBuffer chunk) throws MalformedException {
        while (chunk.hasRemaining()) {
            int count = Math.min(chunk.remaining(), length - filled);
            if (filled + count > message.length) {
                message = Arrays.copyOf(message, Math.min(length, Math.max(filled + count, 2 * filled)));
            }
            chunk.get(message, filled, count);
            filled += count;
            if (filled <= HEADER_BYTES) {
                checkHeader();
            }
            if (filled == length) {
                byte[] whole = message;
                message = new byte[HEADER_BYTES];
                filled = 0;
                length = HEADER_BYTES;
                return whole;
            }
        }
        return null;
    }

    /** How many bytes of an unfinished message are held. */
    public int pendingBytes() {
        return filled;
    }

    /** Whether framing ended on a message over the size limit. */
    public boolean oversized() {
        return oversized;
    }

    private void checkHeader() throws MalformedException {
        int version = message[0] & 0xff;
        if (version != 3 && version != 4) {
            throw new MalformedException("not BMP: a message starts with byte 0x"
                    + HexFormat.of().toHexDigits(message[0]) + " where version 3 or 4 belongs" + hint(version));
        }
        if (filled < HEADER_BYTES) {
            return;
        }
        long claimed = Integer.toUnsignedLong(ByteBuffer.wrap(message).getInt(1));
        if (claimed < HEADER_BYTES) {
            throw new MalformedException("not BMP: a message claims a length of " + claimed + ", less than its header");
        }
        if (claimed > maxMessageBytes) {
            oversized = true;
            throw new MalformedException(
                    "a message claims " + claimed + " bytes, over the limit of " + maxMessageBytes);
        }
        length = (int) claimed;
    }

    private static String hint(int firstByte) {
        return switch (firstByte) {
            case 1, 2 -> " (a draft version of BMP; configure version 3)";
            case TLS_HANDSHAKE -> " (it looks like TLS)";
            case 0xff -> " (it looks like BGP)";
            case 'G', 'H' -> " (it looks like HTTP)";
            case 'P', '\r' -> " (it looks like HTTP, or a PROXY header from an address that is not trusted)";
            default -> "";
        };
    }
}
