package io.ribwatch.cli.capture;

import io.ribwatch.wire.bmp.BmpFramer;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpReader;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bytes.MalformedException;
import java.nio.ByteBuffer;

/** Tells where a BMP message starts. Its header alone proves little: an AS_PATH often looks like one. */
final class Boundary {
    static final int MAX_MESSAGE_BYTES = 1 << 20;
    private static final int TLV_HEADER_BYTES = 4;
    private static final int LAST_INITIATION_TLV = 4;

    private Boundary() {}

    /** The length that the header at {@code offset} states, or 0 if those six bytes are no BMP header. */
    static int length(byte[] bytes, int offset) {
        if (bytes[offset] != 3 && bytes[offset] != 4) {
            return 0;
        }
        int length = ByteBuffer.wrap(bytes).getInt(offset + 1);
        return length >= BmpFramer.HEADER_BYTES && length <= MAX_MESSAGE_BYTES ? length : 0;
    }

    static boolean hasKnownType(byte[] bytes, int offset) {
        return Byte.toUnsignedInt(bytes[offset + BmpFramer.HEADER_BYTES - 1]) <= BmpMessage.ROUTE_MIRRORING;
    }

    /** Whether the content is too well formed to be chance. */
    static boolean convinces(byte[] message) {
        try {
            BmpMessage read = BmpReader.read(message);
            if (read instanceof BmpMessage.AboutPeer about && about.peer().key().type() > PeerKey.LOC_RIB) {
                return false;
            }
            return read instanceof BmpMessage.RouteMonitoring
                    || (read instanceof BmpMessage.PeerUp up && up.sent() != null)
                    || (read instanceof BmpMessage.PeerDown down && down.notification() != null)
                    || (read instanceof BmpMessage.Initiation && isTiledByTlvs(message));
        } catch (MalformedException e) {
            return false;
        }
    }

    private static boolean isTiledByTlvs(byte[] message) {
        ByteBuffer bytes = ByteBuffer.wrap(message);
        int offset = BmpFramer.HEADER_BYTES;
        while (offset + TLV_HEADER_BYTES <= message.length
                && Short.toUnsignedInt(bytes.getShort(offset)) <= LAST_INITIATION_TLV) {
            offset += TLV_HEADER_BYTES + Short.toUnsignedInt(bytes.getShort(offset + 2));
        }
        return offset == message.length && offset > BmpFramer.HEADER_BYTES + 2 * TLV_HEADER_BYTES;
    }
}
