package io.ribwatch.rpki;

import io.ribwatch.wire.bmp.PeerKey;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Some peers, each with the AS numbers that are ours on its session. */
public final class Peers {
    private static final Neighbor UNKNOWN = Neighbor.of(0, Map.of());

    /** A peer, as its row has it. */
    public record Stored(
            int id, int routerId, String distinguisher, String type, long asn, Map<String, Object> session) {
        private Instance instance() {
            return new Instance(routerId, distinguisher);
        }

        /** A Loc-RIB's own AS is the router's (RFC 9069), so it needs no Peer Up. */
        private @Nullable Long localAsn() {
            Long local = Neighbor.localAsn(session);
            return local == null && asn != 0 && type.equals(PeerKey.typeName(PeerKey.LOC_RIB))
                    ? Long.valueOf(asn)
                    : local;
        }
    }

    /** A router's global table, or one of its VRFs. */
    private record Instance(int routerId, String distinguisher) {}

    private final Map<Integer, Neighbor> byId = new HashMap<>();

    public Peers(Collection<Stored> peers) {
        Map<Instance, Set<Long>> localAsns = new HashMap<>();
        for (Stored peer : peers) {
            Long local = peer.localAsn();
            if (local != null) {
                localAsns
                        .computeIfAbsent(peer.instance(), absent -> new HashSet<>())
                        .add(local);
            }
        }
        for (Stored peer : peers) {
            LocalAs local = new LocalAs(peer.localAsn(), localAsns.getOrDefault(peer.instance(), Set.of()));
            byId.put(peer.id, Neighbor.of(peer.asn, peer.session, local));
        }
    }

    /** Of a peer that is not stored, nothing is known. */
    public Neighbor get(int peerId) {
        return byId.getOrDefault(peerId, UNKNOWN);
    }
}
