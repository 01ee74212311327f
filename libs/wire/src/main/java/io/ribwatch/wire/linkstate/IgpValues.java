package io.ribwatch.wire.linkstate;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.ValueReader;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.StringJoiner;

/** The IGP and traffic engineering values of BGP-LS (RFC 9552, RFC 8571). */
final class IgpValues {
    private static final int ANOMALOUS = 0x80;
    private static final BigDecimal BITS_PER_BYTE = BigDecimal.valueOf(8);

    /** Loss is counted in steps of 0.000003 percent. */
    private static final long LOSS_STEP_MILLIONTHS = 3;

    private IgpValues() {}

    /** The length tells the IGP, and whether the node is a pseudonode. */
    static String routerId(ByteReader in) throws MalformedException {
        return switch (in.remaining()) {
            case 6, 7 -> dotted(in.restAsHex(), 4);
            case 8 -> Scalars.ipv4(in) + "-" + Scalars.ipv4(in);
            default -> Scalars.address(in);
        };
    }

    static String isisArea(ByteReader in) throws MalformedException {
        return dotted(in.multipleOf(1).restAsHex(), 2);
    }

    private static String dotted(String hex, int firstGroup) {
        StringJoiner text = new StringJoiner(".");
        for (int from = 0, to = firstGroup; from < hex.length(); from = to, to += 4) {
            text.add(hex.substring(from, Math.min(to, hex.length())));
        }
        return text.toString();
    }

    static List<Integer> topologies(ByteReader in) throws MalformedException {
        return ValueReader.each(in, item -> item.u16() & 0xfff);
    }

    static Fields linkIds(ByteReader in) throws MalformedException {
        return new Fields().with("local", in.u32()).with("remote", in.u32());
    }

    /** A one-byte metric is an IS-IS narrow one, which has six bits. */
    static long metric(ByteReader in) throws MalformedException {
        return switch (in.remaining()) {
            case 1 -> in.u8() & 0x3f;
            case 2, 3 -> in.unsigned(in.remaining());
            default -> in.u32();
        };
    }

    /** In bits a second; the wire has bytes. */
    static BigInteger bandwidth(ByteReader in) throws MalformedException {
        return Scalars.rate(in).multiply(BITS_PER_BYTE).toBigInteger();
    }

    static Fields delay(ByteReader in) throws MalformedException {
        return anomalous(in).with("microseconds", in.u24());
    }

    static Fields delayRange(ByteReader in) throws MalformedException {
        return anomalous(in)
                .with("min_microseconds", in.u24())
                .with("max_microseconds", in.skip(1).u24());
    }

    static Fields loss(ByteReader in) throws MalformedException {
        return anomalous(in).with("percent", LOSS_STEP_MILLIONTHS * in.u24() / 1e6);
    }

    private static Fields anomalous(ByteReader in) throws MalformedException {
        return new Fields().with("anomalous", (in.u8() & ANOMALOUS) != 0);
    }
}
