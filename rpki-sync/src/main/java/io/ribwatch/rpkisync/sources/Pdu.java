package io.ribwatch.rpkisync.sources;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.DataInputStream;
import java.io.IOException;

/**
 * One message of the RPKI-to-Router protocol.
 *
 * @param field the header's two bytes whose meaning goes by the type: a session ID, an error code or flags
 */
record Pdu(int version, int type, int field, ByteReader content) {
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

    private static final int UNASSIGNED = 5;
    private static final int HEADER_BYTES = 8;
    private static final int MAX_BYTES = 1 << 17;

    static Pdu read(DataInputStream in) throws IOException {
        int version = in.readUnsignedByte();
        int type = in.readUnsignedByte();
        int field = in.readUnsignedShort();
        int length = in.readInt();
        if (length < HEADER_BYTES || length > MAX_BYTES) {
            String message = "it does not speak RTR: a PDU claims " + Integer.toUnsignedString(length) + " bytes";
            throw type == ERROR_REPORT
                    ? new IOException(message)
                    : new RtrFault(
                            RtrError.CORRUPT_DATA,
                            header(version, type, field, Integer.toUnsignedLong(length))
                                    .toBytes(),
                            message);
        }
        byte[] body = new byte[length - HEADER_BYTES];
        in.readFully(body);
        return new Pdu(version, type, field, new ByteReader(body, "an RTR PDU"));
    }

    static byte[] write(int version, int type, int field, byte[] body) {
        return header(version, type, field, (long) HEADER_BYTES + body.length)
                .bytes(body)
                .toBytes();
    }

    private static ByteWriter header(int version, int type, int field, long length) {
        return new ByteWriter().u8(version).u8(type).u16(field).u32(length);
    }

    /** A new cursor over what follows the header. */
    ByteReader body() {
        return content.copy();
    }

    RtrFault fault(RtrError error, String message) {
        return new RtrFault(error, write(version, type, field, body().rest()), message);
    }

    /** The type must be one of this version, and a type of fixed length must have it. */
    void checkTypeAndLength() throws RtrFault {
        if (type > ASPA || type == UNASSIGNED || (type == ROUTER_KEY && version < 1) || (type == ASPA && version < 2)) {
            throw fault(RtrError.UNSUPPORTED_PDU_TYPE, "version " + version + " has no PDU type " + type);
        }
        int length = HEADER_BYTES + content.remaining();
        int expected = switch (type) {
            case CACHE_RESPONSE, CACHE_RESET -> HEADER_BYTES;
            case SERIAL_NOTIFY -> 12;
            case IPV4_PREFIX -> 20;
            case IPV6_PREFIX -> 32;
            case END_OF_DATA -> version == 0 ? 12 : 24;
            default -> length;
        };
        if (length != expected) {
            throw fault(
                    RtrError.CORRUPT_DATA, "its PDU of type " + type + " has " + length + " bytes, not " + expected);
        }
    }

    /** An Error Report in words. */
    String error() {
        String name = RtrError.describe(field);
        ByteReader body = body();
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
