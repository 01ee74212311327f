package io.ribwatch.cli.capture;

import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;

/** Writes packets and capture files. */
public final class Packets {
    public static final int RAW_IP = 101;

    private Packets() {}

    /** An IP packet to a collector, from an address of either version. */
    public static byte[] tcp(String source, int sequence, int flags, byte[] payload) {
        IpAddress address = IpAddress.parse(source);
        ByteWriter out = new ByteWriter();
        if (address.v6()) {
            out.hex("60000000")
                    .u16(28 + payload.length)
                    .hex("0040")
                    .bytes(address.toBytes())
                    .bytes(IpAddress.parse("2001:db8::99").toBytes());
            out.hex("0600010400000000");
        } else {
            out.hex("4500")
                    .u16(40 + payload.length)
                    .hex("0000400040060000")
                    .bytes(address.toBytes())
                    .hex("c0000263");
        }
        return out.u16(40_000)
                .u16(1790)
                .u32(Integer.toUnsignedLong(sequence))
                .u32(0)
                .u8(0x50)
                .u8(flags)
                .hex("ffff00000000")
                .bytes(payload)
                .toBytes();
    }

    public static byte[] pcap(ByteOrder order, int magic, int linkType, List<byte[]> frames) {
        ByteWriter out = new ByteWriter().bytes(ints(order, magic, 0, 0, 0, 65_535, linkType));
        frames.forEach(frame ->
                out.bytes(ints(order, 1, 2, frame.length, frame.length)).bytes(frame));
        return out.toBytes();
    }

    public static byte[] pcap(List<byte[]> ipPackets) {
        return pcap(ByteOrder.LITTLE_ENDIAN, 0xa1b2c3d4, RAW_IP, ipPackets);
    }

    /** One section, whose packets are on its second interface. */
    static byte[] pcapng(ByteOrder order, int linkType, List<byte[]> frames) {
        ByteWriter out = new ByteWriter().bytes(block(order, 0x0a0d0d0a, ints(order, 0x1a2b3c4d, 0, -1, -1)));
        for (int type : new int[] {147, linkType}) {
            out.bytes(block(
                    order,
                    1,
                    ByteBuffer.allocate(8).order(order).putShort((short) type).array()));
        }
        out.bytes(block(order, 5, new byte[12]));
        frames.forEach(frame ->
                out.bytes(block(order, 6, concat(ints(order, 1, 0, 0, frame.length, frame.length), frame))));
        return out.toBytes();
    }

    public static byte[] concat(byte[]... parts) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        Arrays.stream(parts).forEach(out::writeBytes);
        return out.toByteArray();
    }

    private static byte[] block(ByteOrder order, int type, byte[] body) {
        byte[] padded = Arrays.copyOf(body, (body.length + 3) / 4 * 4);
        return concat(ints(order, type, padded.length + 12), padded, ints(order, padded.length + 12));
    }

    private static byte[] ints(ByteOrder order, int... values) {
        ByteBuffer bytes = ByteBuffer.allocate(4 * values.length).order(order);
        bytes.asIntBuffer().put(values);
        return bytes.array();
    }
}
