package io.ribwatch.cli.mrt;

import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.wire.net.IpAddress;
import java.util.Comparator;

/**
 * What identifies a peer within an imported router. A table that is kept apart from the {@link MainTables} has peers of
 * its own, whose distinguisher is its name.
 *
 * @param instance the name of that table, or {@link #MAIN}
 */
record ImportedPeer(String instance, IpAddress address) implements Comparable<ImportedPeer> {
    static final String MAIN = "";

    private static final String APART = "local-instance";
    private static final Comparator<ImportedPeer> ORDER =
            Comparator.comparing(ImportedPeer::instance).thenComparing(ImportedPeer::address);

    static ImportedPeer main(IpAddress address) {
        return new ImportedPeer(MAIN, address);
    }

    static ImportedPeer of(String type, String distinguisher, String address) {
        return new ImportedPeer(type.equals(APART) ? distinguisher : MAIN, IpAddress.parse(address));
    }

    static ImportedPeer of(PeerIdentity identity) {
        return of(identity.getType(), identity.getDistinguisher(), identity.getAddress());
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
