package io.ribwatch.network;

import io.ribwatch.rpki.Neighbor;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.attribute.AsPath;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A peer or a Loc-RIB, with what it is to us.
 *
 * @param internet it is in the global table, or in a VRF that is judged like it
 * @param role null unless it is external, and the file, its capabilities or the settings give one
 * @param entry what the network file says of it. Its role is in {@code role}
 * @param paths reads the paths that the router reports for it
 */
public record Session(
        StoredPeer peer,
        Kind kind,
        boolean internet,
        @Nullable Role role,
        NeighborEntry entry,
        Neighbor paths) {
    public enum Kind {
        /** It leads to another network. */
        EXTERNAL,
        /** iBGP, or a session between two ASes that are ours. */
        INTERNAL,
        LOC_RIB,
        /** A peer of a route collector on the Internet. */
        OUTSIDE
    }

    public int id() {
        return peer.id();
    }

    public long asn() {
        return peer.asn();
    }

    public String router() {
        return peer.router().name();
    }

    /** For a column: the file's name for it, or "Loc-RIB". */
    public @Nullable String name() {
        return kind == Kind.LOC_RIB ? "Loc-RIB" : entry.name();
    }

    public boolean isMonitored() {
        return peer.isMonitored();
    }

    public boolean isExceptedFrom(String rule) {
        return entry.except().contains(rule);
    }

    /** A provider, a peer or a route server: they get only our own and our customers' routes. */
    public boolean isNonCustomer() {
        return role == Role.PROVIDER || role == Role.PEER || role == Role.ROUTE_SERVER;
    }

    /**
     * Whether a route of this session has come straight from another network, whatever its path says. A member of our
     * confederation that the network file does not list shows only by its paths.
     */
    public boolean isExternal(AsPath path) {
        return kind == Kind.OUTSIDE || (kind == Kind.EXTERNAL && (role != null || !path.hasConfederation()));
    }

    /** For a sentence: "North (AS64501, 198.51.100.1)", "198.51.100.1 (AS64501)" or "the Loc-RIB". */
    public String title() {
        if (kind == Kind.LOC_RIB) {
            return "the Loc-RIB" + (peer.isGlobal() ? "" : " " + peer.distinguisher());
        }
        return entry.name() == null
                ? peer.address() + " (AS" + asn() + ")"
                : entry.name() + " (AS" + asn() + ", " + peer.address() + ")";
    }

    /** What the network file adds to the labels of an alert or a metric: {@code neighbor}, {@code role} and {@code tag_NAME}. */
    public Map<String, String> labels() {
        Map<String, String> labels = new TreeMap<>();
        entry.tags().forEach((name, value) -> labels.put("tag_" + name, value));
        Optional.ofNullable(name()).ifPresent(name -> labels.put("neighbor", name));
        Optional.ofNullable(role).ifPresent(known -> labels.put("role", known.toString()));
        return labels;
    }
}
