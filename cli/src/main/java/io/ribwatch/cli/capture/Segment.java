package io.ribwatch.cli.capture;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.ByteBuffer;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A TCP segment, with as much of its payload as was captured. Checksums are ignored, since offloading spoils them. */
record Segment(Flow flow, int sequence, int flags, ByteBuffer payload) {
    static final int FIN = 1;
    static final int SYN = 2;
    static final int RST = 4;
    private static final int TCP = 6;
    private static final int FRAGMENT = 44;
    private static final int AUTHENTICATION = 51;
    private static final Set<Integer> PLAIN_EXTENSIONS = Set.of(0, 43, 60);
    private static final int MIN_HEADER_BYTES = 20;
    private static final int V6_HEADER_BYTES = 40;

    boolean has(int flag) {
        return (flags & flag) != 0;
    }

    /** Null for a packet that is not TCP, is cut inside its headers, or is a later fragment. */
    static @Nullable Segment of(Packet packet) throws UnknownHostException {
        try {
            ByteBuffer ip = LinkLayer.ip(packet);
            if (ip == null) {
                return null;
            }
            return switch (u8(ip, 0) >> 4) {
                case 4 -> v4(ip);
                case 6 -> v6(ip);
                default -> null;
            };
        } catch (IndexOutOfBoundsException e) {
            return null;
        }
    }

    private static @Nullable Segment v4(ByteBuffer ip) throws UnknownHostException {
        int start = (u8(ip, 0) & 0xf) * 4;
        if (u8(ip, 9) != TCP || (u16(ip, 6) & 0x1fff) != 0 || start < MIN_HEADER_BYTES) {
            return null;
        }
        return tcp(address(ip, 12, 4), address(ip, 16, 4), ip.slice(start, end(ip, 0, u16(ip, 2)) - start));
    }

    private static @Nullable Segment v6(ByteBuffer ip) throws UnknownHostException {
        int start = V6_HEADER_BYTES;
        for (int next = u8(ip, 6); next != TCP; ) {
            int length;
            if (PLAIN_EXTENSIONS.contains(next)) {
                length = (u8(ip, start + 1) + 1) * 8;
            } else if (next == AUTHENTICATION) {
                length = (u8(ip, start + 1) + 2) * 4;
            } else if (next == FRAGMENT && u16(ip, start + 2) >> 3 == 0) {
                length = 8;
            } else {
                return null;
            }
            next = u8(ip, start);
            start += length;
        }
        return tcp(
                address(ip, 8, 16), address(ip, 24, 16), ip.slice(start, end(ip, V6_HEADER_BYTES, u16(ip, 4)) - start));
    }

    /** The stated length cuts off a link's padding. Segmentation offload leaves it zero. */
    private static int end(ByteBuffer ip, int countedFrom, int statedLength) {
        return statedLength == 0 ? ip.limit() : Math.min(ip.limit(), countedFrom + statedLength);
    }

    private static @Nullable Segment tcp(InetAddress source, InetAddress destination, ByteBuffer tcp) {
        int start = (u8(tcp, 12) >> 4) * 4;
        if (start < MIN_HEADER_BYTES) {
            return null;
        }
        Flow flow = new Flow(source, u16(tcp, 0), destination, u16(tcp, 2));
        return new Segment(flow, tcp.getInt(4), u8(tcp, 13), tcp.slice(start, tcp.limit() - start));
    }

    private static InetAddress address(ByteBuffer ip, int offset, int length) throws UnknownHostException {
        byte[] address = new byte[length];
        ip.get(offset, address);
        return InetAddress.getByAddress(address);
    }

    private static int u8(ByteBuffer bytes, int offset) {
        return Byte.toUnsignedInt(bytes.get(offset));
    }

    private static int u16(ByteBuffer bytes, int offset) {
        return Short.toUnsignedInt(bytes.getShort(offset));
    }
}
