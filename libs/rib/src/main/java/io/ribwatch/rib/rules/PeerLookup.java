package io.ribwatch.rib.rules;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.QualifiedIdentity;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Finds the peer for a batch whose {@link QualifiedIdentity} a partition does not know. It need not be new. Another
 * partition may have it, after the topic has grown. Or it was stored under less, or more, than is said of it now: the
 * first release qualified no identity, and a router may leave out a link-local peer's BGP ID. Such a peer keeps its ID
 * and its history, and takes the batch's identity.
 */
record PeerLookup(Router router, Station station, RibStore store, Batch batch) {
    /** Returns null if a newer connection has the peer. */
    @Nullable
    Peer find(PeerBatch events) {
        QualifiedIdentity wanted = QualifiedIdentity.of(events);
        Optional<Peer> named = router.peers.values().stream()
                .filter(peer -> isCalled(peer, wanted))
                .findAny();
        if (named.isPresent()) {
            return requalify(named.get(), wanted);
        }
        List<StoredPeer> taken = store.takeOver(router.id, router.connection(), wanted.identity());
        if (taken == null) {
            return null;
        }
        taken.forEach(stored -> add(stored).follow(router.connection().getStartedMicros(), batch));
        Peer same = router.peers.get(wanted);
        if (same != null) {
            return same;
        }
        return likeliest(wanted, events)
                .map(peer -> requalify(peer, wanted))
                .orElseGet(() -> add(store.newPeer(router.id, wanted)));
    }

    /** Two connections may each have a name of their own for a link-local peer. */
    private static boolean isCalled(Peer peer, QualifiedIdentity wanted) {
        QualifiedIdentity known = peer.identity();
        return peer.feeds
                .speakers()
                .anyMatch(speaker ->
                        wanted.equals(new QualifiedIdentity(known.identity(), known.distinguisherBytes(), speaker)));
    }

    private Peer add(StoredPeer stored) {
        Peer peer = new Peer(stored, router);
        router.peers.put(peer.identity(), peer);
        return peer;
    }

    /** A router leaves out the BGP ID of a peer that is down, so among equals such a peer comes first. */
    private Optional<Peer> likeliest(QualifiedIdentity wanted, PeerBatch events) {
        return router.peers.values().stream()
                .filter(peer -> mayBe(peer, wanted, events))
                .max(Comparator.<Peer, Boolean>comparing(peer -> peer.facts.bgpId.equals(events.getBgpId()))
                        .thenComparing(peer -> peer.session() == PeerState.DOWN));
    }

    /**
     * A peer that has spoken on this connection under its own qualified identity is another one, unless it was only reported
     * down, without the BGP ID that the batch has.
     */
    private boolean mayBe(Peer peer, QualifiedIdentity wanted, PeerBatch events) {
        QualifiedIdentity known = peer.identity();
        boolean completes = peer.session() != PeerState.UP
                && !wanted.speaker().isEmpty()
                && !events.getBgpId().isEmpty();
        if (!known.identity().equals(wanted.identity())
                || (known.isQualified() && peer.wasHeard(station) && !completes)) {
            return false;
        }
        if (known.isQualified()
                && wanted.isQualified()
                && !known.distinguisherBytes().equals(wanted.distinguisherBytes())) {
            return false;
        }
        if (peer.router.source.repeatsSpeakers()) {
            return known.speaker().equals(wanted.speaker());
        }
        return (known.speaker().isEmpty() && wanted.speaker().isEmpty()) || peer.facts.agreeWith(events);
    }

    private Peer requalify(Peer peer, QualifiedIdentity wanted) {
        store.requalify(peer.id, wanted);
        router.peers.remove(peer.identity());
        peer.requalify(wanted);
        router.peers.put(wanted, peer);
        batch.peers.add(peer);
        return peer;
    }
}
