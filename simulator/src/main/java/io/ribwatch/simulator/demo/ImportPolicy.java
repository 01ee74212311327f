package io.ribwatch.simulator.demo;

import io.ribwatch.rpki.VrpSet;
import io.ribwatch.wire.attribute.WellKnownCommunity;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What the ISP's routers do between {@code in-pre} and {@code in-post}. */
record ImportPolicy(VrpSet roas) {
    /** The peer on whose sessions somebody forgot origin validation. */
    static final long UNVALIDATED = 64_513;

    /** With this community a customer asks the ISP to drop the traffic to a prefix. */
    static final String BLACKHOLE = "64500:666";

    /** Returns null for a route that is rejected. */
    @Nullable
    Attributes apply(Session session, Prefix prefix, @Nullable Attributes route) {
        if (route == null || !session.relation.hasImportPolicy() || route.hops().contains(AsGraph.OWN)) {
            return null;
        }
        // The largest networks are nobody's customers, so only a leak brings them in from a peer or a customer.
        if (session.relation != Relation.TRANSIT && route.hops().stream().anyMatch(AsGraph.TIER_ONE::contains)) {
            return null;
        }
        boolean exempt = session.asn() == UNVALIDATED
                || (session.relation == Relation.CUSTOMER && route.communities().contains(BLACKHOLE));
        if (!exempt && roas.validate(prefix, route.path().origin(AsGraph.OWN)).isInvalid()) {
            return null;
        }
        List<String> communities = new ArrayList<>(route.communities());
        communities.add(AsGraph.OWN + ":" + session.relation.localPref);
        communities.add(AsGraph.OWN + ":1:" + session.asn());
        boolean draining = communities.contains(WellKnownCommunity.GRACEFUL_SHUTDOWN.value());
        return new Attributes(
                route.path(), route.nextHop(), route.med(), draining ? 0 : session.relation.localPref, communities);
    }
}
