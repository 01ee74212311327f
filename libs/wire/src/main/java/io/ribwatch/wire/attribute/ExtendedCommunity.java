package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.HexFormat;

/** The text of an extended community (RFC 4360). One with no name is its eight bytes in hex. */
final class ExtendedCommunity {
    private static final int ROUTE_TARGET = 2;
    private static final int ROUTE_ORIGIN = 3;

    private ExtendedCommunity() {}

    static String read(ByteReader in) throws MalformedException {
        long value = in.u64();
        long type = value >>> 56;
        int subtype = (int) (value >>> 48) & 0xff;
        if (type <= 2 && (subtype == ROUTE_TARGET || subtype == ROUTE_ORIGIN)) {
            // The three layouts are those of a route distinguisher of the same type.
            return (subtype == ROUTE_TARGET ? "target:" : "origin:")
                    + new RouteDistinguisher((type << 48) | (value & 0xffffffffffffL));
        }
        return "0x" + HexFormat.of().toHexDigits(value);
    }
}
