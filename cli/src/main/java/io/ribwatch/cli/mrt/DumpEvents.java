package io.ribwatch.cli.mrt;

import io.ribwatch.events.BatchDraft;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.events.v1.TableDump;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.update.Update;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The events of the tables that were dumped at one instant. Each replaces, for every peer, the families that it has.
 * They all end together, so that a peer which has left one table for the next is never without routes.
 */
final class DumpEvents {
    /** The families of TABLE_DUMP_V2's own subtypes. */
    private static final List<Family> USUAL_FAMILIES = List.of(
            Family.IPV4_UNICAST,
            Family.IPV6_UNICAST,
            new Family(1, Family.SAFI_MULTICAST),
            new Family(2, Family.SAFI_MULTICAST));

    /** One family of the main tables, or of a table that is kept apart. */
    private record Part(String instance, Family family) {}

    private final PeerDrafts drafts;
    private final MainTables main;
    private final long time;
    private final Set<TableName> names = new HashSet<>();
    private final Map<String, Set<Family>> replaced = new HashMap<>();
    private final Set<Part> unfinished = new HashSet<>();
    private final Map<ImportedPeer, Set<Family>> started = new HashMap<>();

    /** The latest table, as long as no record has followed its index. */
    private @Nullable TableName empty;

    DumpEvents(PeerDrafts drafts, MainTables main, long time) {
        this.drafts = drafts;
        this.main = main;
        this.time = time;
    }

    long time() {
        return time;
    }

    boolean has(TableName table) {
        return names.contains(table);
    }

    void startTable(TableName table) {
        names.add(table);
        empty = table;
    }

    /** A record follows the index. Even if it cannot be read, the table is not known to be empty. */
    void sawRecord() {
        empty = null;
    }

    void add(TableName table, PeerMatcher.Match match, Family family, Update route) {
        ImportedPeer owner = match.peer();
        MrtPeer peer = match.facts();
        names.add(table);
        replace(owner.instance(), family);
        unfinished.add(new Part(owner.instance(), family));
        Set<Family> own = started.computeIfAbsent(owner, absent -> new HashSet<>());
        boolean first = own.isEmpty();
        boolean starts = own.add(family);
        drafts.write(owner, draft -> {
            draft.describe(peer.asn(), peer.bgpId());
            if (starts) {
                mark(draft, family, TableDump.Stage.STARTED, !first);
            }
            draft.addRoutes(
                    route, View.IN_PRE, peer.asn() == 0 ? null : peer.asn(), position -> List.of(), () -> event(true));
        });
    }

    /** The latest table is whole. If it is empty, it has lost the routes of all its families. */
    void endTable() {
        TableName table = empty;
        if (table != null && table.isUnique()) {
            main.families(table).forEach(family -> replace(ImportedPeer.MAIN, family));
            USUAL_FAMILIES.forEach(family -> replace(table.text(), family));
        }
        empty = null;
        unfinished.clear();
    }

    /**
     * A table that {@link #endTable} has not ended is cut off. A route that it has not named may be in the part that is
     * missing, so none is withdrawn.
     *
     * @param earlierPeers those that the router had before this file
     */
    void end(Set<ImportedPeer> earlierPeers) {
        Set<ImportedPeer> peers = new TreeSet<>(earlierPeers);
        peers.addAll(drafts.peers());
        for (ImportedPeer peer : peers) {
            Set<Family> own = started.getOrDefault(peer, Set.of());
            boolean begun = !own.isEmpty();
            for (Family family : replaced.getOrDefault(peer.instance(), Set.of())) {
                boolean cut = unfinished.contains(new Part(peer.instance(), family));
                if (cut && !own.contains(family)) {
                    continue;
                }
                TableDump.Stage stage = cut
                        ? TableDump.Stage.CUT_OFF
                        : own.contains(family) ? TableDump.Stage.ENDED : TableDump.Stage.ABSENT;
                boolean simultaneous = begun;
                drafts.write(peer, draft -> mark(draft, family, stage, simultaneous));
                begun = true;
            }
        }
    }

    private void replace(String instance, Family family) {
        replaced.computeIfAbsent(instance, absent -> new LinkedHashSet<>()).add(family);
    }

    private void mark(BatchDraft draft, Family family, TableDump.Stage stage, boolean simultaneous) {
        draft.append(event(simultaneous)
                .setDump(TableDump.newBuilder()
                        .setView(View.IN_PRE.toString())
                        .setFamily(family.toString())
                        .setStage(stage)));
    }

    private PeerEvent.Builder event(boolean simultaneous) {
        return PeerEvent.newBuilder().setTimeMicros(time).setSimultaneous(simultaneous);
    }
}
