package io.ribwatch.wire.tlv;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** The small values that many formats share, in the form that JSON shows. */
public final class Scalars {
    private static final HexFormat COLONS = HexFormat.ofDelimiter(":");

    private static final MathContext FLOAT_DIGITS = new MathContext(6);

    private Scalars() {}

    public static String ipv4(ByteReader in) throws MalformedException {
        return IpAddress.readV4(in).toString();
    }

    public static String ipv6(ByteReader in) throws MalformedException {
        return IpAddress.readV6(in).toString();
    }

    /** All that is left, as an address of either version. */
    public static String address(ByteReader in) throws MalformedException {
        return IpAddress.readWhole(in).toString();
    }

    public static String mac(ByteReader in) throws MalformedException {
        return colonHex(in, 6);
    }

    public static String colonHex(ByteReader in, int count) throws MalformedException {
        return COLONS.formatHex(in.bytes(count));
    }

    public static BigInteger unsigned64(ByteReader in) throws MalformedException {
        return new BigInteger(1, in.bytes(8));
    }

    /**
     * A rate sent as an IEEE float, rounded to six digits if that gives the same float: 12,500,000,000 was configured
     * where 12,499,999,744 is sent.
     */
    public static BigDecimal rate(ByteReader in) throws MalformedException {
        int bits = (int) in.u32();
        float rate = Float.intBitsToFloat(bits);
        if (!Float.isFinite(rate) || rate < 0) {
            throw new MalformedException(rate + " is not a rate");
        }
        BigDecimal sent = new BigDecimal(Float.toString(rate));
        BigDecimal rounded = sent.round(FLOAT_DIGITS);
        return (Float.floatToIntBits(rounded.floatValue()) == bits ? rounded : sent).stripTrailingZeros();
    }

    /** The names of the set bits of one byte. {@code names} starts at the top bit. */
    public static List<String> flags(ByteReader in, List<String> names) throws MalformedException {
        int bits = in.u8();
        return IntStream.range(0, 8)
                .filter(bit -> (bits & (0x80 >> bit)) != 0)
                .mapToObj(bit -> bit < names.size() ? names.get(bit) : "bit-" + bit)
                .toList();
    }

    /** The lengths in bits of an SRv6 SID's four parts. */
    public static Fields sidStructure(ByteReader in) throws MalformedException {
        return new Fields()
                .with("block_bits", in.u8())
                .with("node_bits", in.u8())
                .with("function_bits", in.u8())
                .with("argument_bits", in.u8());
    }
}
