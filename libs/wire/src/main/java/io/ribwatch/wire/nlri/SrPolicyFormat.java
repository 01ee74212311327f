package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import java.util.List;

/**
 * The name of an SR policy's candidate path (RFC 9830). The path itself is in the tunnel encapsulation attribute. The
 * endpoint is not given as a prefix, since the policy is no route to it.
 */
record SrPolicyFormat(boolean v6) implements NlriFormat {
    @Override
    public Nlri read(ByteReader field, long pathId, boolean withdrawn) throws MalformedException {
        int bits = field.u8();
        int expected = v6 ? 192 : 96;
        if (bits != expected) {
            throw new MalformedException("an SR policy NLRI is " + bits + " bits long, not " + expected);
        }
        ByteReader in = field.slice(bits / 8, "an SR policy NLRI");
        String key = in.copy().restAsHex();
        Fields details = new Fields()
                .with("distinguisher", in.u32())
                .with("color", in.u32())
                .with("endpoint", Scalars.address(in));
        return new Nlri(pathId, null, null, key, List.of(), details);
    }
}
