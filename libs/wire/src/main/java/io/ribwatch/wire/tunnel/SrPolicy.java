package io.ribwatch.wire.tunnel;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import java.util.ArrayList;
import java.util.List;

/** The binding SIDs and segment lists of an SR policy tunnel (RFC 9830). */
final class SrPolicy {
    private static final int MPLS_SEGMENT = 1;
    private static final int WEIGHT = 9;
    private static final int SRV6_SEGMENT = 13;

    private SrPolicy() {}

    static Fields bindingSid(ByteReader in) throws MalformedException {
        Fields fields = flags(in);
        return switch (in.remaining()) {
            case 0 -> fields;
            case 4 -> fields.with("label", in.u32() >>> 12);
            default -> fields.with("sid", Scalars.ipv6(in));
        };
    }

    static Fields srv6Sid(ByteReader in) throws MalformedException {
        Fields fields = flags(in).with("sid", Scalars.ipv6(in));
        if (in.hasMore()) {
            fields.with("behavior", in.u16()).with("structure", Scalars.sidStructure(in.skip(2)));
        }
        return fields;
    }

    /** A segment of another type keeps its place in the list, in hex: without it the path would read wrongly. */
    static Fields segmentList(ByteReader in) throws MalformedException {
        Fields list = new Fields();
        List<Fields> segments = new ArrayList<>();
        in.skip(1);
        while (in.hasMore()) {
            int type = in.u8();
            ByteReader value = in.slice(in.u8(), "a segment");
            switch (type) {
                case WEIGHT -> list.putIfAbsent("weight", value.skip(2).u32());
                case MPLS_SEGMENT ->
                    segments.add(new Fields().with("type", type).withAll(labelEntry(value)));
                case SRV6_SEGMENT ->
                    segments.add(new Fields().with("type", type).withAll(srv6Sid(value)));
                default -> segments.add(TlvTable.undecoded(type, value));
            }
            value.end();
        }
        return list.with("segments", segments);
    }

    private static Fields labelEntry(ByteReader in) throws MalformedException {
        Fields fields = flags(in);
        long entry = in.u32();
        return fields.with("label", entry >>> 12)
                .with("traffic_class", (entry >>> 9) & 7)
                .with("bottom_of_stack", (entry & 0x100) != 0)
                .with("ttl", entry & 0xff);
    }

    private static Fields flags(ByteReader in) throws MalformedException {
        return new Fields().with("flags", in.u16() >>> 8);
    }
}
