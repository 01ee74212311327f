package io.ribwatch.cli.mrt;

import io.ribwatch.wire.mrt.MrtPeer;
import io.ribwatch.wire.net.IpAddress;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds which of the router's peers a record is about. An address tells that, unless it is link-local: MRT does not name
 * a peer's interface, so such peers differ by AS and BGP ID.
 *
 * <p>Only a PEER_INDEX_TABLE has BGP IDs. A record is about the known peer that agrees with it as far as both are known,
 * and adds to what is known of that peer. A peer keeps the {@link ImportedPeer#speaker} under which it was first stored.
 * A resumed import finds more stored of the earlier peers than its first run did, but only what this same file has
 * added, so its records are about the same peers again.
 */
final class PeerMatcher {
    enum Certainty {
        CERTAIN,
        /** The record fits another peer too, but the latest dump lists only this one. */
        LISTED,
        /** The record fits several peers, and this is the first. */
        AMBIGUOUS
    }

    /** @param facts what to store of the peer */
    record Match(ImportedPeer peer, MrtPeer facts, Certainty certainty) {}

    private record Place(String instance, IpAddress address) {}

    private final Map<Place, Map<ImportedPeer, MrtPeer>> known = new HashMap<>();
    private final ListedPeers listed;

    /**
     * @param stored the peers that the router had before this file, by ID
     * @param information the router's, before this file
     */
    PeerMatcher(List<Ledger.Peer> stored, List<String> information) {
        listed = ListedPeers.parse(information);
        stored.forEach(peer -> at(peer.key().instance(), peer.key().address()).put(peer.key(), peer.facts()));
    }

    /** Takes the PEER_INDEX_TABLE of a main table. */
    void list(List<MrtPeer> index, long time) {
        listed.renew(index, time);
    }

    /** The caller must send a match's facts, unless it is ambiguous. */
    Match match(String instance, MrtPeer stated) {
        if (!stated.address().isV6LinkLocal()) {
            return new Match(new ImportedPeer(instance, stated.address(), ""), stated, Certainty.CERTAIN);
        }
        List<MrtPeer> inDump = stated.bgpId().isZero() && instance.equals(ImportedPeer.MAIN)
                ? listed.at(stated.address()).stream().filter(stated::mayBe).toList()
                : List.of();
        MrtPeer wanted = inDump.isEmpty() ? stated : stated.completedBy(inDump.get(0));
        Map<ImportedPeer, MrtPeer> peers = at(instance, stated.address());
        List<ImportedPeer> possible = fitting(peers, wanted);
        ImportedPeer peer =
                possible.isEmpty() ? new ImportedPeer(instance, stated.address(), wanted.speaker()) : possible.get(0);
        if (inDump.size() > 1 || possible.size() > 1) {
            return new Match(peer, peers.getOrDefault(peer, wanted), Certainty.AMBIGUOUS);
        }
        MrtPeer facts = peers.merge(peer, wanted, MrtPeer::completedBy);
        boolean narrowed = !inDump.isEmpty() && fitting(peers, stated).size() > 1;
        return new Match(peer, facts, narrowed ? Certainty.LISTED : Certainty.CERTAIN);
    }

    /** What the router's later files need to know. */
    List<String> information() {
        return listed.information(this::mainPeers);
    }

    private Collection<MrtPeer> mainPeers(IpAddress address) {
        return at(ImportedPeer.MAIN, address).values();
    }

    private static List<ImportedPeer> fitting(Map<ImportedPeer, MrtPeer> peers, MrtPeer wanted) {
        return peers.entrySet().stream()
                .filter(peer -> peer.getValue().mayBe(wanted))
                .map(Map.Entry::getKey)
                .toList();
    }

    private Map<ImportedPeer, MrtPeer> at(String instance, IpAddress address) {
        return known.computeIfAbsent(new Place(instance, address), absent -> new LinkedHashMap<>());
    }
}
