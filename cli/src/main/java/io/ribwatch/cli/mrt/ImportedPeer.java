package io.ribwatch.cli.mrt;

import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.wire.net.IpAddress;
import java.util.Comparator;

/**
 * What identifies a peer within an imported router. A table that is kept apart from the {@link MainTables} has peers of
 * its own, whose distinguisher is its name.
 *
 * @param instance the name of that table, or {@link #MAIN}
 * @param speaker empty unless the address is link-local, and for a peer that the first release stored
 */
record ImportedPeer(String instance, IpAddress address, String speaker) implements Comparable<ImportedPeer> {
    static final String MAIN = "";

    private static final String APART = "local-instance";
    private static final Comparator<ImportedPeer> ORDER = Comparator.comparing(ImportedPeer::instance)
            .thenComparing(ImportedPeer::address)
            .thenComparing(ImportedPeer::speaker);

    static ImportedPeer of(String type, String distinguisher, String address, String speaker) {
        return new ImportedPeer(type.equals(APART) ? distinguisher : MAIN, IpAddress.parse(address), speaker);
    }

    static ImportedPeer of(PeerBatch batch) {
        PeerIdentity identity = batch.getPeer();
        return of(identity.getType(), identity.getDistinguisher(), identity.getAddress(), batch.getSpeaker());
    }

    /** @param global the identity that its address has in the main tables */
    PeerIdentity identity(PeerIdentity global) {
        return instance.equals(MAIN)
                ? global
                : global.toBuilder().setType(APART).setDistinguisher(instance).build();
    }

    @Override
    public int compareTo(ImportedPeer other) {
        return ORDER.compare(this, other);
    }
}
