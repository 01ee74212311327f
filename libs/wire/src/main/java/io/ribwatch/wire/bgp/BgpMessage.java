package io.ribwatch.wire.bgp;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.List;

/** The header that every BGP message starts with. */
public final class BgpMessage {
    public static final int OPEN = 1;
    public static final int UPDATE = 2;
    public static final int NOTIFICATION = 3;
    public static final int KEEPALIVE = 4;
    public static final int ROUTE_REFRESH = 5;
    public static final int HEADER_BYTES = 19;

    private static final List<String> NAMES = List.of("", "OPEN", "UPDATE", "NOTIFICATION");

    private BgpMessage() {}

    /** Takes one message of the given type off {@code in} and returns its body. */
    public static ByteReader body(ByteReader in, int type) throws MalformedException {
        String name = NAMES.get(type);
        if (!takeMarker(in)) {
            throw new MalformedException("the " + name + " does not start with BGP's marker");
        }
        int length = in.u16();
        int actual = in.u8();
        if (actual != type) {
            throw new MalformedException("BGP message type " + actual + " stands where " + name + " belongs");
        }
        return in.slice(length - HEADER_BYTES, name);
    }

    /** Takes 16 bytes off {@code in}, and tells whether they are the marker. */
    public static boolean takeMarker(ByteReader in) throws MalformedException {
        long first = in.u64();
        return (first & in.u64()) == -1;
    }

    /** Tells whether a BGP message's header may be next, without moving. */
    public static boolean startsWithMarker(ByteReader in) throws MalformedException {
        return in.remaining() >= HEADER_BYTES && takeMarker(in.copy());
    }

    public static byte[] write(int type, byte[] body) {
        return new ByteWriter()
                .u64(-1)
                .u64(-1)
                .u16(HEADER_BYTES + body.length)
                .u8(type)
                .bytes(body)
                .toBytes();
    }
}
