package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;

/** The source and group of an MVPN or EVPN route. Each follows its length in bits, and none is a wildcard (RFC 6625). */
final class MulticastFlow {
    /** RFC 7582: a group of one zero byte stands for all bidirectional groups. */
    private static final int BIDIR_WILDCARD_BITS = 8;

    private MulticastFlow() {}

    static Fields read(ByteReader in) throws MalformedException {
        Fields flow = new Fields().with("source", address(in, "source"));
        if (in.peek(0) == BIDIR_WILDCARD_BITS && in.peek(1) == 0) {
            in.skip(2);
            return flow.with("group", "*-bidir");
        }
        return flow.with("group", address(in, "group"));
    }

    private static String address(ByteReader in, String part) throws MalformedException {
        int bits = in.u8();
        return switch (bits) {
            case 0 -> "*";
            case 32 -> Scalars.ipv4(in);
            case 128 -> Scalars.ipv6(in);
            default -> throw new MalformedException("no multicast " + part + " is " + bits + " bits long");
        };
    }
}
