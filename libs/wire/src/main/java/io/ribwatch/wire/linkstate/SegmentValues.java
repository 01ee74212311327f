package io.ribwatch.wire.linkstate;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import io.ribwatch.wire.tlv.ValueReader;
import java.util.List;

/**
 * The segment routing values of BGP-LS (RFC 9085, RFC 9086, RFC 9514). Flags stay numbers: their meaning depends on
 * the IGP, which the attribute does not name.
 */
final class SegmentValues {
    private static final int SID_OR_LABEL = 1161;
    private static final TlvTable SID_DETAILS = TlvTable.wide().one(1252, "structure", Scalars::sidStructure);

    private SegmentValues() {}

    /** The SRGB or the local block. */
    static Fields block(ByteReader in) throws MalformedException {
        return new Fields().with("flags", in.u8()).with("ranges", ValueReader.each(in.skip(1), SegmentValues::range));
    }

    private static Fields range(ByteReader in) throws MalformedException {
        int size = in.u24();
        if (in.u16() != SID_OR_LABEL) {
            throw new MalformedException("a label range has no first label");
        }
        return sid(in.slice(in.u16(), "a first label")).with("size", size);
    }

    static List<Fields> depths(ByteReader in) throws MalformedException {
        return ValueReader.each(in, item -> new Fields().with("type", item.u8()).with("value", item.u8()));
    }

    /** An adjacency SID, or one of the peering SIDs, which have the same layout. */
    static Fields adjacency(ByteReader in) throws MalformedException {
        return weighted(in).withAll(sid(in));
    }

    static Fields lanAdjacency(ByteReader in) throws MalformedException {
        Fields fields = weighted(in);
        return fields.with("neighbor_id", neighbor(in, in.remaining() > 8 ? 6 : 4))
                .withAll(sid(in));
    }

    static Fields prefixSid(ByteReader in) throws MalformedException {
        return withAlgorithm(in).withAll(sid(in.skip(2)));
    }

    /** @param neighborBytes the length of the neighbour's ID on a LAN, else 0 */
    static Fields endX(ByteReader in, int neighborBytes) throws MalformedException {
        Fields fields = behavior(in).with("weight", in.u8());
        in.skip(1);
        return fields.with("neighbor_id", neighborBytes == 0 ? null : neighbor(in, neighborBytes))
                .with("sid", Scalars.ipv6(in))
                .withAll(SID_DETAILS.read(in));
    }

    static Fields behavior(ByteReader in) throws MalformedException {
        return new Fields().with("behavior", in.u16()).withAll(withAlgorithm(in));
    }

    static Fields locator(ByteReader in) throws MalformedException {
        return withAlgorithm(in).with("metric", in.skip(2).u32()).withAll(SID_DETAILS.read(in));
    }

    static Fields srv6Peer(ByteReader in) throws MalformedException {
        return weighted(in).with("peer_asn", in.u32()).with("peer_bgp_id", Scalars.ipv4(in));
    }

    private static Fields withAlgorithm(ByteReader in) throws MalformedException {
        return new Fields().with("flags", in.u8()).with("algorithm", in.u8());
    }

    private static Fields weighted(ByteReader in) throws MalformedException {
        Fields fields = new Fields().with("flags", in.u8()).with("weight", in.u8());
        in.skip(2);
        return fields;
    }

    private static String neighbor(ByteReader in, int bytes) throws MalformedException {
        return IgpValues.routerId(in.slice(bytes, "a neighbour's ID"));
    }

    /** Three bytes hold a label in their low 20 bits; four hold an index. */
    private static Fields sid(ByteReader in) throws MalformedException {
        return in.remaining() == 3
                ? new Fields().with("label", in.u24() & 0xfffff)
                : new Fields().with("index", in.exactly(4).u32());
    }
}
