package io.ribwatch.simulator.demo;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.WellKnownCommunity;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What the ISP announces to its providers and peers: its own routes and its customers', and any that it leaks. */
final class ExportPolicy {
    /** The provider to whom the ISP prepends its AS. */
    private static final long BACKUP = 64_502;

    private final Map<Prefix, Attributes> originated;
    private final List<Neighbor> neighbors;
    private final Map<Long, Map<Prefix, Attributes>> leaks = new HashMap<>();

    ExportPolicy(Map<Prefix, Attributes> originated, List<Neighbor> neighbors) {
        this.originated = originated;
        this.neighbors = neighbors;
    }

    /** Lets these routes out to a neighbour too, in place of any that leaked to it before. */
    void leak(long toAsn, Map<Prefix, Attributes> routes) {
        leaks.put(toAsn, routes);
        apply();
    }

    /** Brings every session's announcements in line with what the customers send at this moment. */
    void apply() {
        Map<Prefix, Attributes> allowed = new LinkedHashMap<>(originated);
        neighbors.stream()
                .filter(neighbor -> neighbor.relation() == Relation.CUSTOMER)
                .forEach(customer -> allowed.putAll(customer.accepted()));
        allowed.values().removeIf(route -> route.communities().contains(WellKnownCommunity.NO_EXPORT.value()));
        for (Neighbor neighbor : neighbors) {
            if (neighbor.relation().hasExportPolicy()) {
                Map<Prefix, Attributes> routes = new LinkedHashMap<>(allowed);
                routes.putAll(leaks.getOrDefault(neighbor.asn(), Map.of()));
                neighbor.sessions().forEach(session -> send(neighbor.router(), session, routes));
            }
        }
    }

    private static void send(SimulatedRouter router, Session session, Map<Prefix, Attributes> routes) {
        Map<Prefix, Attributes> sent = new LinkedHashMap<>();
        routes.forEach((prefix, route) -> {
            if (session.carries(prefix)) {
                List<Long> hops = new ArrayList<>(Collections.nCopies(session.asn() == BACKUP ? 2 : 1, AsGraph.OWN));
                hops.addAll(route.hops());
                AsPath path = new AsPath(List.of(new AsPath.Segment(AsPath.Kind.SEQUENCE, hops)));
                sent.put(
                        prefix,
                        new Attributes(path, router.loopback(prefix.address().v6()), null, null, List.of()));
            }
        });
        router.send(session, sent);
    }
}
