package io.ribwatch.wire.tunnel;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import io.ribwatch.wire.tlv.ValueReader;
import java.util.List;
import java.util.Map;

/** The Tunnel Encapsulation attribute (RFC 9012): a list of tunnels, each with its sub-TLVs. */
public final class TunnelEncapsulation {
    private static final int VXLAN = 8;
    private static final int NVGRE = 9;
    private static final int SR_POLICY = 15;
    private static final int FIRST_LONG_SUB_TLV = 128;
    private static final int COLOR_COMMUNITY = 0x030b;
    private static final Map<Integer, String> TYPES = Map.ofEntries(
            Map.entry(1, "l2tpv3"),
            Map.entry(2, "gre"),
            Map.entry(7, "ip-in-ip"),
            Map.entry(VXLAN, "vxlan"),
            Map.entry(NVGRE, "nvgre"),
            Map.entry(10, "mpls"),
            Map.entry(11, "mpls-in-gre"),
            Map.entry(12, "vxlan-gpe"),
            Map.entry(13, "mpls-in-udp"),
            Map.entry(SR_POLICY, "sr-policy"));

    private static final TlvTable COMMON = table().many(2, "protocol_types", ByteReader::u16)
            .many(4, "colors", TunnelEncapsulation::color)
            .one(6, "egress_endpoint", TunnelEncapsulation::endpoint)
            .one(7, "ds_field", ByteReader::u8)
            .one(8, "udp_port", ByteReader::u16)
            .one(10, "labels", in -> ValueReader.each(in, entry -> entry.u32() >>> 12));

    private static final TlvTable OVERLAY =
            table().including(COMMON).one(1, "encapsulation", TunnelEncapsulation::overlay);

    private static final TlvTable POLICY = table().including(COMMON)
            .one(12, "preference", in -> in.skip(2).u32())
            .one(13, "binding_sid", SrPolicy::bindingSid)
            .one(14, "explicit_null_policy", in -> in.skip(2).u8())
            .one(15, "priority", in -> in.u16() >>> 8)
            .many(20, "srv6_binding_sids", SrPolicy::srv6Sid)
            .many(128, "segment_lists", SrPolicy::segmentList)
            .one(129, "candidate_path_name", in -> in.skip(1).restAsText())
            .one(130, "policy_name", in -> in.skip(1).restAsText());

    private TunnelEncapsulation() {}

    public static List<Fields> read(ByteReader in) throws MalformedException {
        return ValueReader.each(in.multipleOf(1), TunnelEncapsulation::tunnel);
    }

    public static String typeName(int type) {
        return TYPES.getOrDefault(type, "type-" + type);
    }

    /** The type that {@link #typeName} gives this name. */
    public static int typeNamed(String name) {
        return TYPES.entrySet().stream()
                .filter(type -> type.getValue().equals(name))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElseGet(() -> Integer.valueOf(name.substring("type-".length())));
    }

    private static TlvTable table() {
        return new TlvTable(1, type -> type < FIRST_LONG_SUB_TLV ? 1 : 2);
    }

    private static Fields tunnel(ByteReader in) throws MalformedException {
        int type = in.u16();
        TlvTable table = switch (type) {
            case VXLAN, NVGRE -> OVERLAY;
            case SR_POLICY -> POLICY;
            default -> COMMON;
        };
        return new Fields().with("type", typeName(type)).withAll(table.read(in.slice(in.u16(), "a tunnel")));
    }

    private static long color(ByteReader in) throws MalformedException {
        if (in.u16() != COLOR_COMMUNITY) {
            throw new MalformedException("a colour sub-TLV holds another community");
        }
        return in.skip(2).u32();
    }

    /** Address family 0 stands for the route's next hop. */
    private static String endpoint(ByteReader in) throws MalformedException {
        int afi = in.skip(4).u16();
        return switch (afi) {
            case 0 -> "next-hop";
            case 1 -> Scalars.ipv4(in);
            case 2 -> Scalars.ipv6(in);
            default -> throw new MalformedException("an egress endpoint has address family " + afi);
        };
    }

    /** The two top flags say which of the fields are valid. */
    private static Fields overlay(ByteReader in) throws MalformedException {
        int flags = in.u8();
        int vni = in.u24();
        String mac = Scalars.mac(in);
        in.skip(2);
        return new Fields().with("vni", (flags & 0x80) == 0 ? null : vni).with("mac", (flags & 0x40) == 0 ? null : mac);
    }
}
