package io.ribwatch.wire.bmp;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;

/** Writes BMP version 3 messages about one peer, as a router would. */
public record BmpWriter(PeerHeader header) {
    private static final int REMOTE_PORT = 49152;

    /** A peer of the global instance, reported before policy. */
    public static BmpWriter peer(String address, long asn) {
        IpAddress ip = IpAddress.parse(address);
        PeerKey key = new PeerKey(0, new RouteDistinguisher(0), ip);
        IpAddress bgpId = ip.v6() ? new IpAddress(false, ip.low() << 32, 0) : ip;
        return new BmpWriter(new PeerHeader(key, ip.v6() ? PeerHeader.IPV6 : 0, asn, bgpId, 0));
    }

    /** The same peer in another view; for {@link View#LOC_RIB}, the instance with this peer's distinguisher. */
    public BmpWriter in(View view) {
        int flags = header.flags() & ~(PeerHeader.POST_POLICY | PeerHeader.OUTBOUND);
        return switch (view) {
            case IN_PRE -> withFlags(flags);
            case IN_POST -> withFlags(flags | PeerHeader.POST_POLICY);
            case OUT_PRE -> withFlags(flags | PeerHeader.OUTBOUND);
            case OUT_POST -> withFlags(flags | PeerHeader.OUTBOUND | PeerHeader.POST_POLICY);
            case LOC_RIB ->
                withKey(new PeerKey(PeerKey.LOC_RIB, header.key().distinguisher(), new IpAddress(false, 0, 0)))
                        .withFlags(0);
        };
    }

    public BmpWriter withFlags(int flags) {
        return new BmpWriter(new PeerHeader(header.key(), flags, header.asn(), header.bgpId(), header.timeMicros()));
    }

    public BmpWriter withTwoOctetAs() {
        return withFlags(header.flags() | PeerHeader.TWO_OCTET_AS);
    }

    public BmpWriter withBgpId(String bgpId) {
        return new BmpWriter(new PeerHeader(
                header.key(), header.flags(), header.asn(), IpAddress.parse(bgpId), header.timeMicros()));
    }

    public BmpWriter withKey(PeerKey key) {
        return new BmpWriter(new PeerHeader(key, header.flags(), header.asn(), header.bgpId(), header.timeMicros()));
    }

    public static byte[] frame(int type, byte[] body) {
        return new ByteWriter()
                .u8(3)
                .u32((long) BmpFramer.HEADER_BYTES + body.length)
                .u8(type)
                .bytes(body)
                .toBytes();
    }

    public static byte[] initiation(String name, String description) {
        return frame(
                BmpMessage.INITIATION,
                new ByteWriter()
                        .tlv(1, description.getBytes(UTF_8))
                        .tlv(2, name.getBytes(UTF_8))
                        .toBytes());
    }

    /** An OPEN with the four-octet AS capability, then {@code capabilities}, all in one parameter. */
    public static byte[] open(long asn, byte[] capabilities) {
        return open(asn, 90, IpAddress.parse("192.0.2.1"), capabilities);
    }

    public static byte[] open(long asn, int holdTime, IpAddress bgpId, byte[] capabilities) {
        byte[] all = new ByteWriter().u8(65).u8(4).u32(asn).bytes(capabilities).toBytes();
        return BgpMessage.write(
                BgpMessage.OPEN,
                new ByteWriter()
                        .u8(4)
                        .u16((int) (asn > 0xffff ? AsPath.AS_TRANS : asn))
                        .u16(holdTime)
                        .bytes(bgpId.toBytes())
                        .u8(all.length + 2)
                        .u8(2)
                        .u8(all.length)
                        .bytes(all)
                        .toBytes());
    }

    public byte[] up(long localAsn) {
        return upFrom(REMOTE_PORT, localAsn);
    }

    /** The Peer Up of the TCP session that the peer opened from this port. */
    public byte[] upFrom(int remotePort, long localAsn) {
        return up(
                new IpAddress(false, 0, 0),
                remotePort,
                open(localAsn, new byte[0]),
                open(header.asn(), new byte[0]),
                new byte[0]);
    }

    public byte[] up(byte[] sentOpen, byte[] receivedOpen, byte[] tlvs) {
        return up(new IpAddress(false, 0, 0), sentOpen, receivedOpen, tlvs);
    }

    public byte[] up(IpAddress local, byte[] sentOpen, byte[] receivedOpen, byte[] tlvs) {
        return up(local, REMOTE_PORT, sentOpen, receivedOpen, tlvs);
    }

    private byte[] up(IpAddress local, int remotePort, byte[] sentOpen, byte[] receivedOpen, byte[] tlvs) {
        return message(
                BmpMessage.PEER_UP,
                new ByteWriter()
                        .bytes(field(local))
                        .u16(179)
                        .u16(remotePort)
                        .bytes(sentOpen)
                        .bytes(receivedOpen)
                        .bytes(tlvs)
                        .toBytes());
    }

    public byte[] down(int reason, byte[] data) {
        return message(
                BmpMessage.PEER_DOWN, new ByteWriter().u8(reason).bytes(data).toBytes());
    }

    /** BMP gives every address 16 bytes. */
    private static byte[] field(IpAddress address) {
        return new ByteWriter()
                .bytes(new byte[address.v6() ? 0 : 12])
                .bytes(address.toBytes())
                .toBytes();
    }

    /** Route Monitoring around a whole UPDATE. */
    public byte[] monitor(byte[] update) {
        return message(BmpMessage.ROUTE_MONITORING, update);
    }

    /** A message of any type: this peer's header, then {@code body}. */
    public byte[] message(int type, byte[] body) {
        return frame(
                type,
                new ByteWriter()
                        .u8(header.key().type())
                        .u8(header.flags())
                        .u64(header.key().distinguisher().value())
                        .bytes(field(header.key().address()))
                        .u32(header.asn())
                        .bytes(header.bgpId().toBytes())
                        .u32(header.timeMicros() / 1_000_000)
                        .u32(header.timeMicros() % 1_000_000)
                        .bytes(body)
                        .toBytes());
    }
}
