package io.ribwatch.wire.mrt;

import io.ribwatch.wire.attribute.AttributeList;
import io.ribwatch.wire.attribute.AttributeRules;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.Faults;
import io.ribwatch.wire.attribute.NextHop;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.NlriFormat;
import io.ribwatch.wire.nlri.NlriList;
import io.ribwatch.wire.update.Update;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Decodes TABLE_DUMP and TABLE_DUMP_V2 records. It remembers the latest PEER_INDEX_TABLE. */
public final class TableDumpReader {
    private static final int GEO_PEER_TABLE = 7;

    /** One peer's route, with its attributes still as bytes. */
    public record Entry(MrtPeer peer, Family family, Nlri route, ByteReader attributes, boolean twoOctetAs) {
        /** As the UPDATE that would announce it. It announces nothing if RFC 7606 would withdraw the route. */
        public Update decode() throws MalformedException {
            Faults faults = new Faults();
            AttributeList list = AttributeList.split(attributes.copy(), faults);
            Update.Announcement announcement = new Update.Announcement(
                    family,
                    new NlriList(List.of(route), List.of(0), 0, List.of()),
                    0,
                    nextHop(list),
                    list.decode(AttributeRules.ofTable(twoOctetAs)));
            return new Update(
                    List.of(), faults.withdraws() ? List.of() : List.of(announcement), null, Map.of(), faults.causes());
        }

        /** RFC 6396 cuts MP_REACH_NLRI down to the next hop and its length, but some writers keep all of it. */
        private NextHop nextHop(AttributeList list) throws MalformedException {
            ByteReader plain = list.value(AttributeType.NEXT_HOP);
            ByteReader reach = list.value(AttributeType.MP_REACH_NLRI);
            if (plain != null && !family.isV6() && (reach == null || family.equals(Family.IPV4_UNICAST))) {
                return NextHop.read(plain);
            } else if (reach == null || !reach.hasMore()) {
                return NextHop.NONE;
            }
            reach.skip(reach.peek(0) == reach.remaining() - 1 ? 0 : 3);
            return NextHop.read(reach.slice(reach.u8(), "the next hop"));
        }
    }

    private List<MrtPeer> peers = List.of();
    private String table = "";

    /** The name of the table that the latest record belongs to, or empty. TABLE_DUMP has only a view's number. */
    public String table() {
        return table;
    }

    /** The peers of the latest PEER_INDEX_TABLE. */
    public List<MrtPeer> peers() {
        return peers;
    }

    public List<Entry> read(MrtRecord record) throws MalformedException {
        ByteReader in = new ByteReader(record.body(), "a table dump record");
        int subtype = record.subtype();
        if (record.type() == MrtRecord.TABLE_DUMP) {
            return List.of(version1(in, subtype));
        } else if (record.isPeerIndex()) {
            // After a bad index, routes must not be given to the peers of the one before.
            peers = List.of();
            peers = index(in);
            return List.of();
        } else if (subtype == GEO_PEER_TABLE) {
            return List.of();
        }
        boolean marked = subtype > GEO_PEER_TABLE;
        return ribEitherWay(in.skip(4), marked ? subtype - MrtRecord.WITH_PATH_IDS : subtype, marked);
    }

    /** The subtype is believed about path IDs, unless the entries fill the record only the other way. */
    private List<Entry> ribEitherWay(ByteReader in, int kind, boolean marked) throws MalformedException {
        List<Entry> entries = filling(in.copy(), kind, marked);
        if (entries == null) {
            entries = filling(in.copy(), kind, !marked);
        }
        // What fits neither way has bytes to spare, or fails again with the cause.
        return entries != null ? entries : rib(in, kind, marked);
    }

    private @Nullable List<Entry> filling(ByteReader in, int kind, boolean pathIds) {
        try {
            List<Entry> entries = rib(in, kind, pathIds);
            return in.hasMore() ? null : entries;
        } catch (MalformedException e) {
            return null;
        }
    }

    private Entry version1(ByteReader in, int afi) throws MalformedException {
        if (afi != 1 && afi != 2) {
            throw new MalformedException("TABLE_DUMP subtype " + afi + " is not supported");
        }
        boolean v6 = afi == 2;
        int view = in.u16();
        table = view == 0 ? "" : "view " + view;
        ByteReader address = in.skip(2).slice(v6 ? 16 : 4, "the prefix");
        Nlri route = new Nlri(0, null, Prefix.read(address, in.u8(), v6), "", List.of(), Map.of());
        MrtPeer peer = new MrtPeer(MrtPeer.address(in.skip(5), v6), in.u16(), MrtPeer.NO_ID);
        return new Entry(
                peer, new Family(afi, Family.SAFI_UNICAST), route, in.slice(in.u16(), "the attribute list"), true);
    }

    private List<MrtPeer> index(ByteReader in) throws MalformedException {
        table = in.skip(4).slice(in.u16(), "the view's name").restAsText();
        List<MrtPeer> listed = new ArrayList<>();
        for (int left = in.u16(); left > 0; left--) {
            int type = in.u8();
            IpAddress bgpId = IpAddress.readV4(in);
            IpAddress address = MrtPeer.address(in, (type & MrtPeer.IPV6) != 0);
            listed.add(new MrtPeer(address, in.unsigned((type & MrtPeer.FOUR_OCTET_AS) != 0 ? 4 : 2), bgpId));
        }
        return listed;
    }

    /** RFC 8050 puts the path ID of a generic record before its NLRI, and that of the others into each entry. */
    private List<Entry> rib(ByteReader in, int kind, boolean pathIds) throws MalformedException {
        boolean generic = kind == MrtRecord.RIB_GENERIC;
        if (kind < MrtRecord.RIB_IPV4_UNICAST || kind > MrtRecord.RIB_GENERIC) {
            throw new MalformedException("this TABLE_DUMP_V2 subtype is not supported");
        }
        Family family = generic
                ? Family.read(in)
                : new Family(kind / 2, kind % 2 == 0 ? Family.SAFI_UNICAST : Family.SAFI_MULTICAST);
        NlriFormat format = NlriFormat.of(family);
        Nlri named = format == null ? null : format.read(in, generic && pathIds ? in.u32() : 0, false);
        if (named == null) {
            throw new MalformedException("this route of " + family + " is of a kind that is not decoded");
        }
        List<Entry> entries = new ArrayList<>();
        for (int left = in.u16(); left > 0; left--) {
            int peer = in.u16();
            if (peer >= peers.size()) {
                throw new MalformedException("peer " + peer + " is not in a PEER_INDEX_TABLE before it");
            }
            in.skip(4);
            Nlri route =
                    pathIds && !generic ? new Nlri(in.u32(), null, named.prefix(), "", List.of(), Map.of()) : named;
            entries.add(new Entry(peers.get(peer), family, route, in.slice(in.u16(), "the attribute list"), false));
        }
        return entries;
    }
}
