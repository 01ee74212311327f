package io.ribwatch.rib;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerIdentity;

/**
 * All that tells a peer's batches from those of its router's other peers.
 *
 * @param distinguisherBytes empty for a peer that only the first release has reported
 * @param speaker empty unless the address is link-local
 */
public record QualifiedIdentity(PeerIdentity identity, String distinguisherBytes, String speaker) {
    public static QualifiedIdentity of(PeerBatch batch) {
        return new QualifiedIdentity(batch.getPeer(), batch.getDistinguisherBytes(), batch.getSpeaker());
    }

    /** The first release knew a peer by its identity alone. */
    public boolean isQualified() {
        return !distinguisherBytes.isEmpty();
    }
}
