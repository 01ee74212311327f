package io.ribwatch.collector.session;

import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.PeerKey;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * The peers of one connection, and which of them a message is about. BMP does not name a peer's interface, so peers that
 * share a link-local address are told apart by their {@link Speaker}.
 *
 * <p>FRR makes that hard: its Peer Downs have no BGP ID, and it opens a connection with one for each neighbour that is not
 * established. Such a neighbour is a placeholder here. It never takes the messages of a peer that has been up, and it gives
 * way to the first peer that fits it and has a BGP ID. The writer knows from earlier connections whether those two are one.
 */
final class RouterPeers {
    private final Map<PeerKey, List<PeerBatcher>> byKey = new HashMap<>();
    private int size;
    private boolean dumpBegun;

    int size() {
        return size;
    }

    /** Whether the router has got past its opening list of peers. */
    boolean hasDumpBegun() {
        return dumpBegun;
    }

    void add(BmpMessage.AboutPeer first, PeerBatcher peer) {
        List<PeerBatcher> peers = byKey.computeIfAbsent(first.peer().key(), absent -> new ArrayList<>(1));
        Speaker speaker = Speaker.of(first);
        size -= peers.size();
        peers.removeIf(other -> other.isPlaceholder() && other.mayBe(speaker));
        peers.add(peer);
        size += peers.size();
    }

    /** None for a new peer, and several if the message does not say enough to choose. */
    List<PeerBatcher> meantBy(BmpMessage.AboutPeer message) {
        dumpBegun |= message instanceof BmpMessage.RouteMonitoring;
        PeerKey key = message.peer().key();
        List<PeerBatcher> peers = byKey.getOrDefault(key, List.of());
        if (!key.address().isV6LinkLocal()) {
            return peers;
        }
        Speaker speaker = Speaker.of(message);
        List<PeerBatcher> fitting =
                peers.stream().filter(peer -> peer.mayBe(speaker)).toList();
        List<PeerBatcher> real =
                fitting.stream().filter(peer -> !peer.isPlaceholder()).toList();
        if (!speaker.bgpId().isZero()) {
            return real;
        }
        if (real.isEmpty() || isOfTheOpeningList(message)) {
            return fitting.stream().filter(PeerBatcher::isPlaceholder).limit(1).toList();
        }
        return real.stream().anyMatch(PeerBatcher::isUp) ? real : real.subList(0, 1);
    }

    private boolean isOfTheOpeningList(BmpMessage.AboutPeer message) {
        return !dumpBegun
                && message instanceof BmpMessage.PeerDown down
                && down.code() == BmpMessage.PeerDown.LOCAL_EVENT;
    }
}
