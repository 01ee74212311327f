package io.ribwatch.alerting.custom;

import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bmp.View;
import java.util.List;
import java.util.stream.Stream;

/**
 * What a router's later views say of a prefix that one of its peers sent.
 *
 * @param postPolicy whether the peer's in-post is monitored
 * @param accepted the paths that it has
 * @param best the paths of the Loc-RIB, from where they entered our network
 */
record LaterViews(boolean postPolicy, List<AsPath> accepted, List<List<Long>> best) {
    /** How far a route of that peer got. A router announces only what it has chosen. */
    Reach reach(Network network, Session session, View view, AsPath path) {
        if (session.kind() == Session.Kind.OUTSIDE) {
            return Reach.OUTSIDE;
        }
        if (view == View.LOC_RIB || view.isOutbound()) {
            return Reach.BEST;
        }
        boolean passed = view == View.IN_POST || !accepted.isEmpty();
        if (postPolicy && !passed) {
            return Reach.REJECTED;
        }
        // Import policy may prepend.
        Stream<AsPath> forms = view == View.IN_PRE && passed ? accepted.stream() : Stream.of(path);
        if (forms.anyMatch(form -> best.contains(network.outsidePath(session, view, form)))) {
            return Reach.BEST;
        }
        return passed ? Reach.ACCEPTED : Reach.RECEIVED;
    }
}
