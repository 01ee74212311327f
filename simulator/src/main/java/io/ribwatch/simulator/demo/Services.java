package io.ribwatch.simulator.demo;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.List;

/** The internal sessions of the route reflector: VPNs, EVPN, flowspec and the topology. */
final class Services {
    private static final int VPNS = 8;
    private static final int FIRST_VNI = 10_010;
    private static final String VXLAN = "030c 0000 0000 0008";

    private Services() {}

    static List<Session> sessions() {
        Session core = session(5);
        core.services.put(Family.LINK_STATE, Backbone.updates(core.address()));
        Session mitigation =
                new Session("198.19.0.53", "198.19.0.53", AsGraph.OWN, Relation.INTERNAL, "DDoS mitigation");
        mitigation.services.put(
                new Family(1, Family.SAFI_FLOWSPEC),
                List.of(
                        // UDP from NTP's and memcached's ports is dropped, large DNS answers and TCP SYNs are limited.
                        flow(1, "01 20 c6120a50  03 8111  06 817b", 0),
                        flow(1, "01 18 c6120a  03 8111  06 912bcb", 0),
                        flow(1, "01 20 c6121435  03 8111  06 8135  0a 930578", 1_250_000),
                        flow(1, "01 20 cb007150  03 8106  05 0150 9101bb  09 8102", 12_500_000)));
        mitigation.services.put(
                new Family(2, Family.SAFI_FLOWSPEC), List.of(flow(2, "01 30 00 20010db80100  03 8111  06 8113", 0)));
        return List.of(core, providerEdge(8), providerEdge(9), providerEdge(10), mitigation);
    }

    static UpdateWriter internal(long... path) {
        return UpdateWriter.path(path)
                .attribute(
                        AttributeType.LOCAL_PREF,
                        new ByteWriter().u32(Relation.INTERNAL.localPref).toBytes());
    }

    private static Session session(int node) {
        String address = Backbone.loopback(node, false).toString();
        return new Session(address, address, AsGraph.OWN, Relation.INTERNAL, Backbone.name(node));
    }

    private static Session providerEdge(int node) {
        Session session = session(node);
        for (int vpn = 1; vpn <= VPNS; vpn++) {
            for (int site = 0; site < 120 / vpn; site++) {
                // Every customer uses the same private addresses.
                vpn(session, node, vpn, Prefix.parse("172." + (8 + node) + "." + site + ".0/24"));
                if (site % 4 == 0) {
                    vpn(session, node, vpn, Prefix.parse("fd00:" + node + ":" + site + "::/48"));
                }
            }
        }
        session.services.put(Family.EVPN, evpn(node));
        return session;
    }

    private static void vpn(Session session, int node, int vpn, Prefix prefix) {
        boolean v6 = prefix.address().v6();
        Family family = new Family(v6 ? 2 : 1, Family.SAFI_VPN);
        ByteWriter nlri = new ByteWriter()
                .u8(24 + 64 + prefix.length())
                .unsigned(((24_000L + 100L * node + vpn) << 4) | 1, 3)
                .bytes(distinguisher(node, 100 * vpn))
                .bytes(prefix.significantBytes());
        byte[] nextHop = new ByteWriter()
                .u64(0)
                .bytes(Backbone.loopback(node, v6).toBytes())
                .toBytes();
        session.services
                .computeIfAbsent(family, first -> new ArrayList<>())
                .add(internal(65_400L + vpn)
                        .reach(family, nextHop, nlri.toBytes())
                        .attribute(
                                AttributeType.EXTENDED_COMMUNITIES,
                                target(100 * vpn).toBytes())
                        .toBytes());
    }

    private static List<byte[]> evpn(int node) {
        List<byte[]> updates = new ArrayList<>();
        byte[] noSegment = new byte[10];
        for (int vni = FIRST_VNI; vni < FIRST_VNI + 2; vni++) {
            int subnet = vni - FIRST_VNI + 10;
            updates.add(evpn(
                    node,
                    vni,
                    3,
                    new ByteWriter()
                            .u32(0)
                            .u8(32)
                            .bytes(Backbone.loopback(node, false).toBytes())));
            for (int host = 10 * node; host < 10 * node + 4; host++) {
                updates.add(evpn(
                        node,
                        vni,
                        2,
                        new ByteWriter()
                                .bytes(noSegment)
                                .u32(0)
                                .u8(48)
                                .hex("00005e0053")
                                .u8(host)
                                .u8(32)
                                .hex("c0a8")
                                .u8(subnet)
                                .u8(host)
                                .unsigned(vni, 3)));
            }
            updates.add(evpn(
                    node,
                    vni,
                    5,
                    new ByteWriter()
                            .bytes(noSegment)
                            .u32(0)
                            .u8(24)
                            .hex("c0a8")
                            .u8(subnet)
                            .u8(0)
                            .u32(0)
                            .unsigned(vni, 3)));
        }
        return updates;
    }

    /** @param fields what follows the route distinguisher */
    private static byte[] evpn(int node, int vni, int type, ByteWriter fields) {
        ByteWriter nlri = new ByteWriter()
                .u8(type)
                .u8(8 + fields.size())
                .bytes(distinguisher(node, vni))
                .bytes(fields.toBytes());
        return internal()
                .reach(Family.EVPN, Backbone.loopback(node, false).toBytes(), nlri.toBytes())
                .attribute(
                        AttributeType.EXTENDED_COMMUNITIES,
                        target(vni).hex(VXLAN).toBytes())
                .toBytes();
    }

    private static byte[] flow(int afi, String components, int bytesPerSecond) {
        byte[] rule = new ByteWriter().hex(components).toBytes();
        return internal()
                .reach(
                        new Family(afi, Family.SAFI_FLOWSPEC),
                        new byte[0],
                        new ByteWriter().u8(rule.length).bytes(rule).toBytes())
                .attribute(
                        AttributeType.EXTENDED_COMMUNITIES,
                        new ByteWriter()
                                .hex("8006 0000")
                                .u32(Float.floatToIntBits((float) bytesPerSecond))
                                .toBytes())
                .toBytes();
    }

    private static byte[] distinguisher(int node, int number) {
        return new ByteWriter()
                .u16(1)
                .bytes(Backbone.loopback(node, false).toBytes())
                .u16(number)
                .toBytes();
    }

    private static ByteWriter target(int number) {
        return new ByteWriter().u16(2).unsigned(AsGraph.OWN, 2).u32(number);
    }
}
