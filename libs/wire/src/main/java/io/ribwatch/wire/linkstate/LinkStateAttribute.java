package io.ribwatch.wire.linkstate;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import io.ribwatch.wire.tlv.ValueReader;
import java.util.List;

/** The BGP-LS attribute. Node, link and prefix TLVs share one number space, so it is read without its NLRI. */
public final class LinkStateAttribute {
    private static final List<String> NODE_FLAGS = List.of("overload", "attached", "external", "abr", "router", "v6");
    private static final List<String> IGP_FLAGS = List.of("down", "no-unicast", "local-address", "propagate-nssa");
    private static final List<String> MPLS_PROTOCOLS = List.of("ldp", "rsvp-te");

    private static final TlvTable NODE = TlvTable.wide()
            .one(263, "multi_topology_ids", IgpValues::topologies)
            .one(266, "node_msd", SegmentValues::depths)
            .one(1024, "node_flags", in -> Scalars.flags(in, NODE_FLAGS))
            .one(1026, "node_name", ByteReader::restAsText)
            .many(1027, "isis_areas", IgpValues::isisArea)
            .many(1028, "local_router_ids", Scalars::ipv4)
            .many(1029, "local_router_ids", Scalars::ipv6)
            .one(1034, "sr_capabilities", SegmentValues::block)
            .one(1035, "sr_algorithms", in -> ValueReader.each(in, ByteReader::u8))
            .one(1036, "sr_local_block", SegmentValues::block)
            .one(1037, "srms_preference", ByteReader::u8)
            .one(1038, "srv6_capability_flags", in -> in.u32() >>> 16);

    /** What may also describe one application's use of a link, or one member of a bundle. */
    private static final TlvTable LINK = TlvTable.wide()
            .one(258, "link_ids", IgpValues::linkIds)
            .one(267, "link_msd", SegmentValues::depths)
            .many(1030, "remote_router_ids", Scalars::ipv4)
            .many(1031, "remote_router_ids", Scalars::ipv6)
            .one(1088, "admin_group", ByteReader::u32)
            .one(1089, "max_bandwidth_bps", IgpValues::bandwidth)
            .one(1090, "max_reservable_bandwidth_bps", IgpValues::bandwidth)
            .one(1091, "unreserved_bandwidth_bps", in -> ValueReader.each(in.exactly(32), IgpValues::bandwidth))
            .one(1092, "te_metric", in -> in.unsigned(in.remaining() == 3 ? 3 : 4))
            .one(1093, "protection_flags", in -> in.u16() >>> 8)
            .one(1094, "mpls_protocols", in -> Scalars.flags(in, MPLS_PROTOCOLS))
            .one(1095, "igp_metric", IgpValues::metric)
            .one(1096, "srlgs", in -> ValueReader.each(in, ByteReader::u32))
            .one(1098, "link_name", ByteReader::restAsText)
            .many(1099, "adjacency_sids", SegmentValues::adjacency)
            .many(1100, "lan_adjacency_sids", SegmentValues::lanAdjacency)
            .many(1101, "peer_node_sids", SegmentValues::adjacency)
            .many(1102, "peer_adjacency_sids", SegmentValues::adjacency)
            .many(1103, "peer_set_sids", SegmentValues::adjacency)
            .many(1106, "srv6_end_x_sids", in -> SegmentValues.endX(in, 0))
            .many(1107, "srv6_lan_end_x_sids", in -> SegmentValues.endX(in, 6))
            .many(1108, "srv6_lan_end_x_sids", in -> SegmentValues.endX(in, 4))
            .one(1114, "delay", IgpValues::delay)
            .one(1115, "delay_range", IgpValues::delayRange)
            .one(1116, "delay_variation_microseconds", in -> in.skip(1).u24())
            .one(1117, "loss", IgpValues::loss)
            .one(1118, "residual_bandwidth_bps", IgpValues::bandwidth)
            .one(1119, "available_bandwidth_bps", IgpValues::bandwidth)
            .one(1120, "utilized_bandwidth_bps", IgpValues::bandwidth)
            .one(1173, "extended_admin_group", in -> ValueReader.each(in, ByteReader::u32));

    private static final TlvTable PREFIX = TlvTable.wide()
            .one(1152, "igp_flags", in -> Scalars.flags(in, IGP_FLAGS))
            .one(1153, "route_tags", in -> ValueReader.each(in, ByteReader::u32))
            .one(1154, "extended_route_tags", in -> ValueReader.each(in, Scalars::unsigned64))
            .one(1155, "prefix_metric", ByteReader::u32)
            .one(1156, "ospf_forwarding_address", Scalars::address)
            .many(1158, "prefix_sids", SegmentValues::prefixSid)
            .one(1162, "srv6_locator", SegmentValues::locator)
            .one(1170, "prefix_attribute_flags", ByteReader::restAsHex)
            .many(1171, "source_router_ids", Scalars::address)
            .one(1174, "source_ospf_router_id", Scalars::ipv4);

    private static final TlvTable ALL = TlvTable.wide()
            .including(NODE)
            .including(LINK)
            .including(PREFIX)
            .many(1122, "application_specific", LinkStateAttribute::applicationSpecific)
            .many(1159, "prefix_ranges", LinkStateAttribute::prefixRange)
            .many(1172, "bundle_members", LinkStateAttribute::bundleMember)
            .one(1250, "srv6_endpoint", SegmentValues::behavior)
            .many(1251, "srv6_peer_nodes", SegmentValues::srv6Peer)
            .one(1252, "srv6_sid_structure", Scalars::sidStructure);

    private LinkStateAttribute() {}

    public static Fields read(ByteReader in) throws MalformedException {
        return ALL.read(in);
    }

    /** RFC 9294. */
    private static Fields applicationSpecific(ByteReader in) throws MalformedException {
        int standardBytes = in.u8();
        int userBytes = in.u8();
        return new Fields()
                .with(
                        "standard_applications",
                        in.skip(2).slice(standardBytes, "a mask").restAsHex())
                .with("user_applications", in.slice(userBytes, "a mask").restAsHex())
                .withAll(LINK.read(in));
    }

    private static Fields prefixRange(ByteReader in) throws MalformedException {
        return new Fields()
                .with("flags", in.u8())
                .with("size", in.skip(1).u16())
                .withAll(PREFIX.read(in));
    }

    private static Fields bundleMember(ByteReader in) throws MalformedException {
        return new Fields().with("member", in.u32()).withAll(LINK.read(in));
    }
}
