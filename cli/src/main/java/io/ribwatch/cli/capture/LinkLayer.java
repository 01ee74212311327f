package io.ribwatch.cli.capture;

import java.nio.ByteBuffer;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds the IP packet in a frame. */
final class LinkLayer {
    static final String KNOWN = "Ethernet, Linux cooked, raw IP and loopback";
    private static final Set<Integer> IP = Set.of(0x0800, 0x86dd);
    private static final Set<Integer> VLAN = Set.of(0x8100, 0x88a8, 0x9100);
    private static final int VLAN_TAG_BYTES = 4;
    private static final int NO_ETHER_TYPE = -1;

    private record Layout(int etherTypeOffset, int headerBytes) {}

    private static final Layout LOOPBACK = new Layout(NO_ETHER_TYPE, 4);
    private static final Layout RAW = new Layout(NO_ETHER_TYPE, 0);
    private static final Layout ETHERNET = new Layout(12, 14);
    private static final Layout LINUX_COOKED = new Layout(14, 16);
    private static final Layout LINUX_COOKED_V2 = new Layout(0, 20);
    private static final Map<Integer, Layout> BY_LINK_TYPE = Map.ofEntries(
            Map.entry(0, LOOPBACK),
            Map.entry(108, LOOPBACK),
            Map.entry(12, RAW),
            Map.entry(14, RAW),
            Map.entry(101, RAW),
            Map.entry(228, RAW),
            Map.entry(229, RAW),
            Map.entry(1, ETHERNET),
            Map.entry(113, LINUX_COOKED),
            Map.entry(276, LINUX_COOKED_V2));

    private LinkLayer() {}

    static boolean knows(int linkType) {
        return BY_LINK_TYPE.containsKey(linkType);
    }

    /**
     * Null if the frame carries something else.
     *
     * @throws IndexOutOfBoundsException if the frame ends inside its header
     */
    static @Nullable ByteBuffer ip(Packet packet) {
        Layout layout = BY_LINK_TYPE.get(packet.linkType());
        if (layout == null) {
            return null;
        }
        ByteBuffer frame = packet.frame();
        int start = layout.headerBytes;
        if (layout.etherTypeOffset != NO_ETHER_TYPE) {
            int etherType = Short.toUnsignedInt(frame.getShort(layout.etherTypeOffset));
            for (; VLAN.contains(etherType); start += VLAN_TAG_BYTES) {
                etherType = Short.toUnsignedInt(frame.getShort(start + 2));
            }
            if (!IP.contains(etherType)) {
                return null;
            }
        }
        return frame.slice(start, frame.limit() - start);
    }
}
