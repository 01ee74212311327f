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
 */
final class RouterPeers {
    private final Map<PeerKey, List<PeerBatcher>> byKey = new HashMap<>();
    private int size;

    int size() {
        return size;
    }

    void add(PeerKey key, PeerBatcher peer) {
        byKey.computeIfAbsent(key, absent -> new ArrayList<>(1)).add(peer);
        size++;
    }

    /** None for a new peer, and several if the message does not say enough to choose among those that are up. */
    List<PeerBatcher> meantBy(BmpMessage.AboutPeer message) {
        PeerKey key = message.peer().key();
        List<PeerBatcher> peers = byKey.getOrDefault(key, List.of());
        if (!key.address().isV6LinkLocal()) {
            return peers;
        }
        Speaker speaker = Speaker.of(message);
        List<PeerBatcher> possible =
                peers.stream().filter(peer -> peer.mayBe(speaker)).toList();
        List<PeerBatcher> up = possible.stream().filter(PeerBatcher::isUp).toList();
        return up.isEmpty() ? possible.stream().limit(1).toList() : up;
    }
}
