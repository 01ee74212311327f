package io.ribwatch.rpkisync.sources;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.List;

/**
 * One message of the RPKI-to-Router protocol.
 *
 * @param field the header's two bytes whose meaning goes by the type: a session ID, an error code or flags
 */
record Pdu(int version, int type, int field, ByteReader body) {
    static final int SERIAL_NOTIFY = 0;
    static final int SERIAL_QUERY = 1;
    static final int RESET_QUERY = 2;
    static final int CACHE_RESPONSE = 3;
    static final int IPV4_PREFIX = 4;
    static final int IPV6_PREFIX = 6;
    static final int END_OF_DATA = 7;
    static final int CACHE_RESET = 8;
    static final int ROUTER_KEY = 9;
    static final int ERROR_REPORT = 10;
    static final int ASPA = 11;
    static final int NO_DATA = 2;
    static final int UNSUPPORTED_VERSION = 4;
    static final int UNEXPECTED_VERSION = 8;

    private static final int HEADER_BYTES = 8;
    private static final int MAX_BYTES = 1 << 17;
    private static final List<String> ERRORS = List.of(
            "corrupt data",
            "internal error",
            "it has no data yet",
            "invalid request",
            "unsupported protocol version",
            "unsupported PDU type",
            "withdrawal of an unknown record",
            "duplicate announcement",
            "unexpected protocol version");

    static Pdu read(DataInputStream in) throws IOException {
        int version = in.readUnsignedByte();
        int type = in.readUnsignedByte();
        int field = in.readUnsignedShort();
        int length = in.readInt();
        if (length < HEADER_BYTES || length > MAX_BYTES) {
            throw new IOException("it does not speak RTR: a PDU claims " + Integer.toUnsignedString(length) + " bytes");
        }
        byte[] body = new byte[length - HEADER_BYTES];
        in.readFully(body);
        return new Pdu(version, type, field, new ByteReader(body, "an RTR PDU"));
    }

    static byte[] write(int version, int type, int field, byte[] body) {
        return new ByteWriter()
                .u8(version)
                .u8(type)
                .u16(field)
                .u32((long) HEADER_BYTES + body.length)
                .bytes(body)
                .toBytes();
    }

    /** An Error Report in words. */
    String error() {
        String name = field < ERRORS.size() ? ERRORS.get(field) : "error " + field;
        try {
            body.skip((int) body.u32());
            String text = body.slice(Math.min((int) body.u32(), 200), "the error text")
                    .restAsText();
            return text.isEmpty() ? name : name + " (" + text + ")";
        } catch (MalformedException e) {
            return name;
        }
    }
}
