package io.ribwatch.simulator.demo;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpki.VrpSet;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.WellKnownCommunity;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The simulated ISP, AS64500: its routers, its neighbours, and the routes that are there for a reason. */
final class Isp {
    static final Prefix WATCHED = Prefix.parse("203.0.113.0/24");
    private static final Prefix WATCHED_V6 = Prefix.parse("2001:db8::/32");
    private static final List<Prefix> OWN_PREFIXES = List.of(WATCHED, Prefix.parse("198.19.0.0/16"), WATCHED_V6);
    private static final Prefix ANYCAST = Prefix.parse("198.18.53.0/24");

    /** By neighbour, the path over which it reaches the ISP. Policy rejects these routes as loops. */
    static final Map<Long, String> WAY_BACK = Map.of(
            64_501L, "64501 64500",
            64_502L, "64502 64500 64500",
            64_503L, "64503 64501 64500",
            64_581L, "64581 64504 64501 64500",
            64_582L, "64582 64580 64503 64501 64500",
            64_583L, "64583 64505 64502 64500 64500");

    final World world;
    final List<Vrp> roas;
    final List<SimulatedRouter> routers = new ArrayList<>();
    final List<Neighbor> neighbors = new ArrayList<>();
    private final Map<Prefix, Attributes> originated = new LinkedHashMap<>();
    final ExportPolicy exports = new ExportPolicy(originated, neighbors);
    private final ImportPolicy policy;

    Isp(World world) {
        this.world = world;
        roas = Stream.concat(world.addresses.roas().stream(), ownRoas()).toList();
        policy = new ImportPolicy(VrpSet.of(roas));

        SimulatedRouter amsterdam = router("Simulated edge router, Amsterdam: transit, peering and customers");
        connect(amsterdam, 64_501, Relation.TRANSIT, "192.0.2.1", true);
        connect(amsterdam, 64_512, Relation.PEER, "198.51.100.12", true);
        connect(amsterdam, 64_513, Relation.PEER, "198.51.100.13", false);
        connect(amsterdam, 64_600, Relation.CUSTOMER, "192.0.2.101", true);
        SimulatedRouter frankfurt = router("Simulated edge router, Frankfurt: transit, peering and customers");
        connect(frankfurt, 64_502, Relation.TRANSIT, "192.0.2.5", true);
        connect(frankfurt, 64_514, Relation.PEER, "198.51.100.74", true);
        connect(frankfurt, 64_515, Relation.PEER, "198.51.100.75", true);
        connect(frankfurt, 64_601, Relation.CUSTOMER, "192.0.2.105", false);
        SimulatedRouter london = router("Simulated edge router, London: transit, peering and customers");
        connect(london, 64_503, Relation.TRANSIT, "192.0.2.9", true);
        connect(london, 64_516, Relation.PEER, "198.51.100.136", false);
        connect(london, 64_517, Relation.PEER, "198.51.100.137", true);
        connect(london, 64_602, Relation.CUSTOMER, "192.0.2.109", false);
        SimulatedRouter reflector = router("Simulated route reflector, Amsterdam: VPNs, EVPN, flowspec and BGP-LS");
        connect(reflector, 64_581, Relation.OUTSIDE_VIEW, "192.0.2.201", true);
        connect(reflector, 64_582, Relation.OUTSIDE_VIEW, "192.0.2.202", false);
        connect(reflector, 64_583, Relation.OUTSIDE_VIEW, "192.0.2.203", false);
        reflector.sessions.addAll(Services.sessions());

        addCustomerRoutes();
        addOddities();
        addOwnRoutes(amsterdam);
        exports.apply();
    }

    Neighbor neighbor(long asn) {
        return neighbors.stream()
                .filter(neighbor -> neighbor.asn() == asn)
                .findFirst()
                .orElseThrow();
    }

    private SimulatedRouter router(String description) {
        int number = routers.size() + 1;
        SimulatedRouter router = new SimulatedRouter(number, Backbone.name(number), description, policy);
        routers.add(router);
        return router;
    }

    private void connect(SimulatedRouter router, long asn, Relation relation, String address, boolean alsoV6) {
        String description = relation.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " AS" + asn;
        List<Session> sessions = Stream.of(address, "2001:db8:ffff:" + router.number + "::" + asn % 1000)
                .limit(alsoV6 ? 2 : 1)
                .map(remote -> new Session(remote, address, asn, relation, description))
                .toList();
        router.sessions.addAll(sessions);
        Neighbor neighbor = new Neighbor(router, asn, relation, sessions);
        neighbors.add(neighbor);
        if (relation == Relation.TRANSIT || relation == Relation.PEER) {
            world.fill(neighbor);
        }
    }

    private static Stream<Vrp> ownRoas() {
        return Stream.concat(
                OWN_PREFIXES.stream().map(prefix -> AddressPlan.roa(prefix, prefix.length(), AsGraph.OWN)),
                Stream.of(
                        AddressPlan.roa(Prefix.parse("198.18.8.0/21"), 24, 64_600),
                        AddressPlan.roa(Prefix.parse("3fff:f00::/32"), 48, 64_600),
                        AddressPlan.roa(Prefix.parse("198.18.16.0/20"), 22, 64_601),
                        AddressPlan.roa(ANYCAST, 24, 64_520),
                        AddressPlan.roa(ANYCAST, 24, 64_521)));
    }

    private void addCustomerRoutes() {
        Neighbor first = neighbor(64_600);
        first.announce(Prefix.parse("198.18.8.0/21"), "64600");
        first.announce(Prefix.parse("198.18.10.0/24"), "64600", WellKnownCommunity.NO_EXPORT.value());
        first.announce(
                Prefix.parse("198.18.10.80/32"), "64600", ImportPolicy.BLACKHOLE, WellKnownCommunity.NO_EXPORT.value());
        first.announce(Prefix.parse("3fff:f00::/32"), "64600", "64600:1:10");
        Neighbor second = neighbor(64_601);
        second.announce(Prefix.parse("198.18.16.0/20"), "64601 64601 64601");
        second.announce(Prefix.parse("198.18.20.0/22"), "64601", WellKnownCommunity.GRACEFUL_SHUTDOWN.value());
        second.announce(Prefix.parse("198.18.21.0/24"), "64601");
        neighbor(64_602).announce(Prefix.parse("198.18.32.0/22"), "64602");
    }

    /** A prefix with two origins, an aggregate with an AS_SET, and a peer that leaks a route of its provider. */
    private void addOddities() {
        SplittableRandom random = new SplittableRandom(0);
        for (long transit : world.graph.providers(AsGraph.OWN)) {
            neighbor(transit).announce(ANYCAST, text(world.graph.path(transit, 64_520 + transit % 2, random)));
            neighbor(transit)
                    .announce(
                            Prefix.parse("198.18.64.0/19"),
                            text(world.graph.path(transit, 64_522, random)) + " {65310,65311}");
        }
        long leaker = 64_514;
        long provider = world.graph.providers(leaker).get(0);
        neighbor(leaker).announce(ANYCAST, leaker + " " + provider + " " + 64_520);
    }

    private static String text(List<Long> path) {
        return path.stream().map(String::valueOf).collect(Collectors.joining(" "));
    }

    private void addOwnRoutes(SimulatedRouter withLocRib) {
        for (Prefix prefix : OWN_PREFIXES) {
            boolean v6 = prefix.address().v6();
            originated.put(
                    prefix, new Attributes(AsPath.EMPTY, withLocRib.loopback(v6), null, 1000, List.of("64500:1")));
            WAY_BACK.forEach((asn, path) -> neighbor(asn).announce(prefix, path));
        }
        withLocRib.monitorLocRib(originated);
    }
}
