package io.ribwatch.wire.linkstate;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.tlv.Scalars;
import io.ribwatch.wire.tlv.TlvTable;
import java.util.List;

/** The TLVs that identify each kind of BGP-LS object. */
public final class Descriptors {
    private static final List<String> OSPF_ROUTE_TYPES =
            List.of("intra-area", "inter-area", "external-1", "external-2", "nssa-1", "nssa-2");

    private static final TlvTable NODE_IDS = TlvTable.wide()
            .one(512, "asn", ByteReader::u32)
            .one(513, "bgp_ls_id", ByteReader::u32)
            .one(514, "ospf_area", Scalars::ipv4)
            .one(515, "igp_router_id", IgpValues::routerId)
            .one(516, "bgp_router_id", Scalars::ipv4)
            .one(517, "member_asn", ByteReader::u32);

    public static final TlvTable NODE = TlvTable.wide()
            .one(256, "local_node", NODE_IDS::read)
            .one(263, "multi_topology_ids", IgpValues::topologies);

    public static final TlvTable LINK = TlvTable.wide()
            .including(NODE)
            .one(257, "remote_node", NODE_IDS::read)
            .one(258, "link_ids", IgpValues::linkIds)
            .many(259, "interface_addresses", Scalars::ipv4)
            .many(260, "neighbor_addresses", Scalars::ipv4)
            .many(261, "interface_addresses", Scalars::ipv6)
            .many(262, "neighbor_addresses", Scalars::ipv6);

    public static final TlvTable IPV4_PREFIX = prefix(false);
    public static final TlvTable IPV6_PREFIX = prefix(true);
    public static final TlvTable SRV6_SID = TlvTable.wide().including(NODE).one(518, "sid", Scalars::ipv6);

    private Descriptors() {}

    private static TlvTable prefix(boolean v6) {
        return TlvTable.wide()
                .including(NODE)
                .one(264, "ospf_route_type", Descriptors::ospfRouteType)
                .one(265, "prefix", in -> Prefix.read(in, in.u8(), v6).toString());
    }

    private static String ospfRouteType(ByteReader in) throws MalformedException {
        int type = in.u8();
        return type >= 1 && type <= OSPF_ROUTE_TYPES.size() ? OSPF_ROUTE_TYPES.get(type - 1) : "type-" + type;
    }
}
