package io.ribwatch.wire.nlri;

import io.ribwatch.wire.attribute.ExtendedCommunity;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;

/** Route-target constraint (RFC 4684): a prefix of an origin AS and a route target. Bits beyond its length are cleared. */
record RtcFormat() implements NlriFormat {
    /** The key of the prefix of no bits, which asks for every route target. */
    static final String DEFAULT_KEY = "00";

    private static final int ORIGIN_BITS = 32;
    private static final int WHOLE_BITS = 96;

    @Override
    public Nlri read(ByteReader field, long pathId, boolean withdrawn) throws MalformedException {
        int bits = field.u8();
        Fields details = new Fields().with("length", bits);
        if (bits == 0) {
            return new Nlri(pathId, null, null, DEFAULT_KEY, List.of(), details.with("text", "default"));
        }
        if (bits < ORIGIN_BITS || bits > WHOLE_BITS) {
            throw new MalformedException("no route-target prefix is " + bits + " bits long");
        }
        byte[] sent = field.bytes((bits + 7) / 8);
        sent[sent.length - 1] &= (byte) (0xff << (8 * sent.length - bits));
        String key = HexFormat.of().toHexDigits((byte) bits) + HexFormat.of().formatHex(sent);

        ByteReader in = new ByteReader(Arrays.copyOf(sent, WHOLE_BITS / 8), "a route-target prefix");
        long origin = in.u32();
        String target = ExtendedCommunity.read(in) + (bits == WHOLE_BITS ? "" : "/" + (bits - ORIGIN_BITS));
        boolean anyTarget = bits == ORIGIN_BITS;
        details.with("origin_asn", origin)
                .with("route_target", anyTarget ? null : target)
                .with("text", (anyTarget ? "any target" : target) + " from AS" + origin);
        return new Nlri(pathId, null, null, key, List.of(), details);
    }
}
