package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** The AS path that a BGPsec_PATH stands for (RFC 8205 section 4.4). Its signatures are not verified. */
final class SecurePath {
    static final int ATTRIBUTE_CODE = 33;

    private static final int HOP_BYTES = 6;
    private static final int KEY_ID_BYTES = 20;
    private static final int CONFEDERATION_FLAG = 0x80;

    /** About what the largest AS_PATH holds. */
    private static final int MAX_ASNS = 16_384;

    private SecurePath() {}

    static AsPath read(ByteReader in) throws MalformedException {
        ByteReader hops = in.slice(in.u16() - 2, "the Secure_Path").multipleOf(HOP_BYTES);
        do {
            checkSignatures(in.slice(in.u16() - 2, "a Signature_Block"), hops.remaining() / HOP_BYTES);
        } while (in.hasMore());

        List<AsPath.Segment> segments = new ArrayList<>(1);
        int length = 0;
        while (hops.hasMore()) {
            int copies = hops.u8();
            AsPath.Kind kind =
                    (hops.u8() & CONFEDERATION_FLAG) == 0 ? AsPath.Kind.SEQUENCE : AsPath.Kind.CONFEDERATION_SEQUENCE;
            long asn = hops.u32();
            length += copies;
            if (length > MAX_ASNS) {
                throw new MalformedException("the Secure_Path stands for more than " + MAX_ASNS + " AS numbers");
            }
            // A route server signs with no copies, and so stays out of the path.
            if (copies > 0) {
                if (segments.isEmpty() || segments.get(segments.size() - 1).kind() != kind) {
                    segments.add(new AsPath.Segment(kind, new ArrayList<>()));
                }
                segments.get(segments.size() - 1).asns().addAll(Collections.nCopies(copies, asn));
            }
        }
        return new AsPath(segments);
    }

    /** RFC 8205 section 5.2: a block names its algorithm, and has one signature for each hop. */
    private static void checkSignatures(ByteReader block, int hops) throws MalformedException {
        block.skip(1);
        for (int i = 0; i < hops; i++) {
            block.skip(KEY_ID_BYTES).slice(block.u16(), "a signature");
        }
        block.end();
    }
}
