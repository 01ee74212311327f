package io.ribwatch.simulator.demo;

import io.ribwatch.wire.attribute.AsPath;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.SplittableRandom;

/** The Internet around the ISP: its networks, their prefixes and the routes that each neighbour has to them. */
final class World {
    final AsGraph graph;
    final AddressPlan addresses;
    private final long seed;

    World(long seed) {
        this.seed = seed;
        SplittableRandom random = new SplittableRandom(seed);
        graph = new AsGraph(random);
        addresses = new AddressPlan(graph.origins(), random);
    }

    /** A transit provider sends every route, and a peer those of its customers. */
    void fill(Neighbor neighbor) {
        addresses.announced().forEach((origin, prefixes) -> {
            if (neighbor.relation() == Relation.TRANSIT || graph.inCone(neighbor.asn(), origin)) {
                for (Session session : neighbor.sessions()) {
                    Attributes route =
                            route(session, origin, new SplittableRandom(seed + (origin << 20) + neighbor.asn()));
                    prefixes.stream().filter(session::carries).forEach(prefix -> session.received.put(prefix, route));
                }
            }
        });
    }

    /** One of the routes that the neighbour could have to this origin. */
    Attributes route(Session session, long origin, SplittableRandom random) {
        List<Long> path = new ArrayList<>(graph.path(session.asn(), origin, random));
        List<String> communities = new ArrayList<>();
        // As many providers do, it tags whether it has the route from a customer, and in which city.
        communities.add(session.asn() + (graph.inCone(session.asn(), origin) ? ":100" : ":200"));
        communities.add(session.asn() + ":" + (2001 + random.nextInt(12)));
        for (long asn : path.subList(1, path.size())) {
            if (random.nextInt(100) < 35) {
                communities.add(asn + (asn > 0xffff || asn % 4 == 0 ? ":1:" : ":") + 10 * (1 + random.nextInt(9)));
            }
        }
        if (random.nextInt(100) < 12) {
            path.addAll(Collections.nCopies(1 + random.nextInt(4), origin));
        }
        return new Attributes(
                new AsPath(List.of(new AsPath.Segment(AsPath.Kind.SEQUENCE, path))),
                session.address(),
                session.asn() % 2 == 0 ? 10 * random.nextInt(20) : null,
                null,
                communities);
    }
}
