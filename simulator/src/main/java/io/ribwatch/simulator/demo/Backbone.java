package io.ribwatch.simulator.demo;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.List;

/** The ISP's IS-IS topology, as BGP-LS routes. */
final class Backbone {
    /** A node's number is its place here, from 1. The first four are the monitored routers. */
    static final List<String> NODES = List.of(
            "edge1.ams",
            "edge2.fra",
            "edge3.lon",
            "core1.ams",
            "core2.fra",
            "core3.lon",
            "core4.par",
            "pe1.bru",
            "pe2.zrh",
            "pe3.dub");

    private record Link(int from, int to, int metric, int gigabits) {}

    private static final List<Link> LINKS = List.of(
            new Link(1, 4, 5, 400),
            new Link(2, 5, 5, 400),
            new Link(3, 6, 5, 400),
            new Link(1, 5, 90, 100),
            new Link(3, 7, 80, 100),
            new Link(4, 5, 36, 400),
            new Link(4, 6, 40, 400),
            new Link(5, 7, 48, 400),
            new Link(6, 7, 34, 400),
            new Link(4, 8, 17, 100),
            new Link(7, 8, 26, 100),
            new Link(5, 9, 30, 100),
            new Link(7, 9, 49, 100),
            new Link(6, 10, 46, 10));

    private static final int ISIS_LEVEL_2 = 2;
    private static final int LOCAL_NODE = 256;
    private static final int REMOTE_NODE = 257;

    private Backbone() {}

    static String name(int node) {
        return NODES.get(node - 1);
    }

    static IpAddress loopback(int node, boolean v6) {
        return IpAddress.parse((v6 ? "2001:db8::" : "198.19.0.") + node);
    }

    static List<byte[]> updates(IpAddress nextHop) {
        List<byte[]> updates = new ArrayList<>();
        for (int node = 1; node <= NODES.size(); node++) {
            updates.add(update(
                    nextHop,
                    1,
                    describe(node),
                    new ByteWriter()
                            .tlv(1026, name(node).getBytes(UTF_8))
                            .tlv(1027, new ByteWriter().hex("49 0001").toBytes())
                            .tlv(1028, loopback(node, false).toBytes())
                            // Segment routing's global block: 8,000 labels from 16,000.
                            .tlv(
                                    1034,
                                    new ByteWriter()
                                            .hex("8000 001f40 0489 0003 003e80")
                                            .toBytes())));
            updates.add(prefix(nextHop, node, false));
            updates.add(prefix(nextHop, node, true));
        }
        for (int i = 0; i < LINKS.size(); i++) {
            Link link = LINKS.get(i);
            updates.add(link(nextHop, link, 2 * i));
            updates.add(link(nextHop, new Link(link.to, link.from, link.metric, link.gigabits), 2 * i + 1));
        }
        return updates;
    }

    /** @param end the last byte of the interface's address, in a /31 */
    private static byte[] link(IpAddress nextHop, Link link, int end) {
        return update(
                nextHop,
                2,
                describe(link.from)
                        .tlv(REMOTE_NODE, identity(link.to))
                        .tlv(259, IpAddress.parse("198.19.1." + end).toBytes())
                        .tlv(260, IpAddress.parse("198.19.1." + (end ^ 1)).toBytes()),
                new ByteWriter()
                        .tlv(1089, number(Float.floatToIntBits(link.gigabits * 1e9f / 8), 4))
                        .tlv(1092, number(link.metric, 4))
                        .tlv(1095, number(link.metric, 3))
                        .tlv(1114, number(link.metric * 55L, 4)));
    }

    private static byte[] prefix(IpAddress nextHop, int node, boolean v6) {
        return update(
                nextHop,
                v6 ? 4 : 3,
                describe(node).tlv(265, UpdateWriter.prefixes(loopback(node, v6).toString())),
                new ByteWriter()
                        .tlv(1155, number(0, 4))
                        .tlv(
                                1158,
                                new ByteWriter()
                                        .hex("40 00 0000")
                                        .u32(v6 ? 100 + node : node)
                                        .toBytes()));
    }

    private static ByteWriter describe(int node) {
        return new ByteWriter().u8(ISIS_LEVEL_2).u64(0).tlv(LOCAL_NODE, identity(node));
    }

    private static byte[] identity(int node) {
        return new ByteWriter()
                .tlv(512, number(AsGraph.OWN, 4))
                .tlv(515, number(node, 6))
                .toBytes();
    }

    private static byte[] number(long value, int width) {
        return new ByteWriter().unsigned(value, width).toBytes();
    }

    private static byte[] update(IpAddress nextHop, int type, ByteWriter descriptors, ByteWriter attribute) {
        return Services.internal()
                .reach(
                        Family.LINK_STATE,
                        nextHop.toBytes(),
                        new ByteWriter().tlv(type, descriptors.toBytes()).toBytes())
                .attribute(AttributeType.LINK_STATE, attribute.toBytes())
                .toBytes();
    }
}
