package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The TLVs around a version 4 UPDATE: how to read it, and the status of its paths.
 *
 * <p>Two layouts have the UPDATE in TLV 4, and nothing in a message says which it follows, so each TLV is known by its
 * content. In draft 21 of draft-ietf-grow-bmp-tlv, TLV 1 is a group, 2 a table's name, 3 a capability and 5 a sequence
 * number. Before it, 1 is a capability, 2 a group, 3 a table's name and 5 a path status.
 */
public final class MonitoringTlvs {
    static final MonitoringTlvs NONE = new MonitoringTlvs();
    static final int ENTERPRISE_BIT = 0x8000;

    private static final int OLDER_CAPABILITY = 1;
    private static final int GROUP = 2;
    private static final int CAPABILITY = 3;
    private static final int BGP_MESSAGE = 4;
    private static final int PATH_STATUS = 5;
    private static final int SEQUENCE_NUMBER_BYTES = 8;
    private static final int GROUP_BIT = 0x8000;
    private static final int EVERY_NLRI = 0;
    private static final List<String> STATUS_BITS = List.of(
            "invalid",
            "best",
            "non-selected",
            "primary",
            "backup",
            "non-installed",
            "best-external",
            "add-path",
            "filtered-inbound",
            "filtered-outbound",
            "stale",
            "suppressed");

    private final Map<Family, Integer> addPath = new HashMap<>();
    private final Map<Integer, Long> statusByIndex = new HashMap<>();

    private MonitoringTlvs() {}

    static BmpMessage.RouteMonitoring read(PeerHeader peer, ByteReader in) throws MalformedException {
        MonitoringTlvs tlvs = new MonitoringTlvs();
        Map<Integer, ByteReader> groups = new HashMap<>();
        ByteWriter updates = new ByteWriter();
        while (in.hasMore()) {
            int type = in.u16();
            if (type == 0xffff) {
                throw otherLayout("the UPDATE is in no TLV");
            }
            int length = in.u16();
            int index = in.u16();
            ByteReader value = in.slice(length, "a version 4 TLV");
            if (type != BGP_MESSAGE && (type & ENTERPRISE_BIT) == 0 && BgpMessage.startsWithMarker(value)) {
                throw otherLayout("the UPDATE is in TLV " + type);
            }
            switch (type) {
                // A table's name is text, and so never reads as an offer for a real family.
                case OLDER_CAPABILITY, CAPABILITY ->
                    tlvs.addPath.putAll((index & GROUP_BIT) == 0 ? offers(value) : Map.of());
                case GROUP -> groups.put(index, value);
                case BGP_MESSAGE -> updates.bytes(BgpMessage.startsWithMarker(value) ? value.rest() : new byte[0]);
                case PATH_STATUS ->
                    tlvs.statusByIndex.merge(
                            index, length < 4 || length == SEQUENCE_NUMBER_BYTES ? 0 : value.u32(), (a, b) -> a | b);
                default -> {}
            }
        }
        if (updates.size() == 0) {
            throw otherLayout("no TLV holds an UPDATE");
        }
        tlvs.spreadOver(groups);
        return BmpMessage.RouteMonitoring.read(peer, new ByteReader(updates.toBytes(), "the UPDATE's TLV"), tlvs);
    }

    /** A hint that cannot be read is no reason to lose the UPDATE: the path ID guess copes without it. */
    private static Map<Family, Integer> offers(ByteReader value) {
        try {
            return Open.addPathOffers(value);
        } catch (MalformedException e) {
            return Map.of();
        }
    }

    private static MalformedException otherLayout(String finding) {
        return new MalformedException("BMP version 4 in another draft's layout: " + finding
                + ", and only TLV 4 is read; configure version 3 on the router");
    }

    private void spreadOver(Map<Integer, ByteReader> groups) throws MalformedException {
        for (Map.Entry<Integer, ByteReader> group : groups.entrySet()) {
            Long status = statusByIndex.get(group.getKey() | GROUP_BIT);
            while (status != null && group.getValue().remaining() >= 2) {
                int member = group.getValue().u16() & ~GROUP_BIT;
                if (member != EVERY_NLRI) {
                    statusByIndex.merge(member, status, (a, b) -> a | b);
                }
            }
        }
    }

    MonitoringTlvs withoutPathStatus() {
        if (statusByIndex.isEmpty()) {
            return this;
        }
        MonitoringTlvs rest = new MonitoringTlvs();
        rest.addPath.putAll(addPath);
        return rest;
    }

    /** The ADD-PATH directions that the router says apply to this UPDATE's family, or null if it does not say. */
    public @Nullable Integer addPath(Family family) {
        return addPath.get(family);
    }

    /** The status of the UPDATE's NLRI at {@code position}, counted from 0. */
    public List<String> pathStatus(int position) {
        if (statusByIndex.isEmpty()) {
            return List.of();
        }
        long bits = statusByIndex.getOrDefault(EVERY_NLRI, 0L) | statusByIndex.getOrDefault(position + 1, 0L);
        return BitSet.valueOf(new long[] {bits}).stream()
                .mapToObj(bit -> bit < STATUS_BITS.size() ? STATUS_BITS.get(bit) : "bit-" + bit)
                .toList();
    }
}
