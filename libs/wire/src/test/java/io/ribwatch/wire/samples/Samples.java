package io.ribwatch.wire.samples;

import static io.ribwatch.wire.samples.Wire.hex;
import static io.ribwatch.wire.samples.Wire.tlv;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Well-formed bytes of every family, attribute and message type. */
public final class Samples {
    public static final Family FLOW4 = new Family(1, Family.SAFI_FLOWSPEC);
    public static final Family FLOW6 = new Family(2, Family.SAFI_FLOWSPEC);
    public static final BmpWriter PEER = BmpWriter.peer("192.0.2.1", 64501);

    /** 64500:1. */
    public static final String RD = "0000fbf400000001";

    public static final String ESI = "00112233445566778899";

    /** 2001:db8::1. */
    public static final String V6 = "20010db8000000000000000000000001";

    public static final String MAC_IP = tlv("02", 1, RD + ESI + "00000064 30 02005e000001 20 c0000207 002711 00c351");
    public static final String LOCAL_NODE = tlv(256, tlv(512, "0000fbf4") + tlv(515, "000000000001"));
    public static final String SRV6_SERVICE =
            "00" + tlv("01", 2, "00" + V6 + "00 0013 00" + tlv("01", 2, "201010001030"));
    public static final String SR_POLICY = tlv(
            15,
            "0c06 0000 00000064 0d06 8000 05dc0000 0f02 0500"
                    + tlv("80", 2, "00 0906 0000 00000002 0106 0000 03e810ff 0306 0000 c0000201 0d12 0000" + V6)
                    + tlv("81", 2, "00 6100 62") + tlv("82", 2, "00 70"));

    private Samples() {}

    public static List<byte[]> messages() {
        List<byte[]> messages = new ArrayList<>();
        messages.add(BmpWriter.initiation("edge1", "a router"));
        byte[] open = BmpWriter.open(
                64500, hex("0104 00010001 4504 00010203 090103 4006 c078 00010180 4707 00010180 000e10"));
        // Unlike the routes' peer: between four-octet speakers, their AS4_PATH would not be read.
        messages.add(BmpWriter.peer("192.0.2.2", 64502).up(open, open, hex(tlv(3, "626c7565"))));
        fields().forEach((family, field) -> {
            messages.add(PEER.monitor(path().reach(family, hex(V6), hex(field)).toBytes()));
            messages.add(
                    PEER.monitor(new UpdateWriter().unreach(family, hex(field)).toBytes()));
        });
        byte[] update = path().announce("192.0.2.1", "203.0.113.0/24")
                .withdraw("198.51.100.0/24")
                .toBytes();
        messages.add(PEER.monitor(new ByteWriter().bytes(update).bytes(update).toBytes()));
        messages.add(PEER.monitor(bgpsec("02 00 0000fbf5", "01 00 0000fbff")));
        messages.add(version4("0001 0006 0000 450400010100 0002 0002 8001 0001 0005 0004 8001 00000002", update));
        messages.add(PEER.message(
                BmpMessage.STATISTICS, hex("00000002" + tlv(0, "00000001") + tlv(35, "000101 0000000000000002"))));
        messages.add(PEER.message(BmpMessage.ROUTE_MIRRORING, hex(tlv(1, "0001"))));
        messages.add(PEER.down(1, BgpMessage.write(BgpMessage.NOTIFICATION, hex("0602 03 627965"))));
        messages.add(BmpWriter.frame(100, new byte[0]));
        messages.add(BmpWriter.frame(BmpMessage.TERMINATION, hex(tlv(1, "0000"))));
        return messages;
    }

    /** Route Monitoring of version 4: {@code tlvs}, then the UPDATE in its own TLV. */
    public static byte[] version4(String tlvs, byte[] update) {
        byte[] message = PEER.monitor(new ByteWriter()
                .hex(tlvs)
                .u16(4)
                .u16(update.length)
                .u16(0)
                .bytes(update)
                .toBytes());
        message[0] = 4;
        return message;
    }

    /** Announces 203.0.113.0/24 with a BGPsec_PATH of these hops, each a count, flags and an AS. */
    public static byte[] bgpsec(String... hops) {
        byte[] path = hex(String.join("", hops));
        byte[] signatures = hex("01" + ("ab".repeat(20) + "0002 cdcd").repeat(hops.length));
        return new UpdateWriter()
                .attribute(AttributeType.ORIGIN, new byte[1])
                .reach(Family.IPV4_UNICAST, hex("c0000201"), hex("18 cb0071"))
                .attribute(
                        0x80,
                        33,
                        new ByteWriter()
                                .u16(path.length + 2)
                                .bytes(path)
                                .u16(signatures.length + 2)
                                .bytes(signatures)
                                .toBytes())
                .toBytes();
    }

    private static Map<Family, String> fields() {
        Map<Family, String> fields = new LinkedHashMap<>();
        fields.put(new Family(1, 2), "00000001 18 cb0071");
        fields.put(Family.IPV6_UNICAST, "20 20010db8 80" + V6);
        fields.put(new Family(1, 4), "48 000100 000111 cb0071");
        fields.put(new Family(2, 128), "78 000101" + RD + "20010db8");
        fields.put(FLOW4, tlv("", 1, "0118cb0071 038106 05 1304 00 d508 00 098102 0c8002"));
        fields.put(FLOW6, tlv("", 1, "012000 20010db8 026840 123456789a 0da1 00012345"));
        fields.put(
                Family.EVPN,
                MAC_IP
                        + tlv("01", 1, RD + ESI + "ffffffff 000000")
                        + tlv("03", 1, RD + "00000000 80" + V6)
                        + tlv("04", 1, RD + ESI + "20 c0000201")
                        + tlv("05", 1, RD + ESI + "00000000 20" + V6 + V6 + "000101")
                        + tlv("06", 1, RD));
        String head = "02 0000000000000000" + LOCAL_NODE;
        fields.put(
                Family.LINK_STATE,
                tlv(1, head)
                        + tlv(2, head + tlv(257, tlv(515, "00000000000201")) + tlv(259, "c0000201"))
                        + tlv(4, head + tlv(264, "01") + tlv(265, "20 20010db8"))
                        + tlv(6, head + tlv(518, V6)));
        fields.put(new Family(1, 73), "60 00000000 00000064 c0000201");
        return fields;
    }

    private static UpdateWriter path() {
        return UpdateWriter.path(64501, 23456)
                .attribute(AttributeType.MULTI_EXIT_DISC, hex("00000001"))
                .attribute(AttributeType.AGGREGATOR, hex("00005ba0 c0000201"))
                .attribute(AttributeType.COMMUNITIES, hex("fbf40001"))
                .attribute(
                        AttributeType.EXTENDED_COMMUNITIES, hex("0002fbf400000001 4004fbf44cee6b28 0603020000000001"))
                .attribute(AttributeType.AS4_PATH, hex("0201 00010000"))
                .attribute(AttributeType.PMSI_TUNNEL, hex("00 06 002711 c0000201"))
                .attribute(AttributeType.TUNNEL_ENCAPSULATION, hex(SR_POLICY))
                .attribute(AttributeType.IPV6_EXTENDED_COMMUNITIES, hex("0002" + V6 + "0001"))
                .attribute(AttributeType.AIGP, hex("01000b 0000000000000001"))
                .attribute(
                        AttributeType.LINK_STATE,
                        hex(tlv(1026, "7231")
                                + tlv(1089, "4cee6b28")
                                + tlv(1117, "00000001")
                                + tlv(1034, "8000 001f40" + tlv(1161, "003e80"))
                                + tlv(1106, "0039 00 00 00 00" + V6 + tlv(1252, "20101000"))
                                + tlv(1122, "0400 0000 10000000" + tlv(1092, "0000000a"))))
                .attribute(AttributeType.LARGE_COMMUNITIES, hex("0000fbf4 00000001 00000002"))
                .attribute(AttributeType.PREFIX_SID, hex(tlv("01", 2, "000000 00000001") + tlv("05", 2, SRV6_SERVICE)))
                .attribute(0xc0, 99, hex("0102"));
    }
}
