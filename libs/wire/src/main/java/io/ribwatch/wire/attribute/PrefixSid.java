package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import io.ribwatch.wire.tlv.ValueReader;

/** The Prefix-SID attribute: SR-MPLS (RFC 8669) and SRv6 services (RFC 9252). */
final class PrefixSid {
    private static final int L3_SERVICE = 5;
    private static final int L2_SERVICE = 6;

    private static final TlvTable SID_DETAILS = table().one(1, "structure", PrefixSid::structure);
    private static final TlvTable SERVICE = table().strict().many(1, "sids", PrefixSid::serviceSid);
    private static final TlvTable ATTRIBUTE = table().strict()
            .one(1, "label_index", in -> in.skip(3).u32())
            .one(3, "srgb", in -> ValueReader.each(in.skip(2).multipleOf(6), PrefixSid::range))
            .one(L3_SERVICE, "srv6_l3_service", PrefixSid::service)
            .one(L2_SERVICE, "srv6_l2_service", PrefixSid::service);

    private PrefixSid() {}

    static Fields read(ByteReader in) throws MalformedException {
        return ATTRIBUTE.read(in);
    }

    /** A malformed SRv6 service withdraws the routes, where any other fault only discards the attribute. */
    static boolean hasMalformedService(ByteReader in) {
        boolean inService = false;
        try {
            while (in.hasMore()) {
                int type = in.u8();
                inService = type == L3_SERVICE || type == L2_SERVICE;
                ByteReader value = in.slice(in.u16(), "a TLV");
                if (inService) {
                    service(value);
                }
            }
            return false;
        } catch (MalformedException e) {
            return inService;
        }
    }

    private static TlvTable table() {
        return new TlvTable(1, type -> 2);
    }

    private static Fields range(ByteReader in) throws MalformedException {
        return new Fields().with("label", in.u24()).with("size", in.u24());
    }

    private static Fields service(ByteReader in) throws MalformedException {
        return SERVICE.read(in.skip(1));
    }

    private static Fields serviceSid(ByteReader in) throws MalformedException {
        return new Fields()
                .with("sid", Scalars.ipv6(in.skip(1)))
                .with("flags", in.u8())
                .with("behavior", in.u16())
                .withAll(SID_DETAILS.read(in.skip(1)));
    }

    private static Fields structure(ByteReader in) throws MalformedException {
        return Scalars.sidStructure(in).with("transposition_bits", in.u8()).with("transposition_offset", in.u8());
    }
}
