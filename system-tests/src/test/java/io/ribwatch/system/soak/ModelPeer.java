package io.ribwatch.system.soak;

import io.ribwatch.testing.Router;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One BGP session of a router: what the router says of it, and what Ribwatch must make of that. A route is its origin AS. Its
 * router's lock guards it.
 */
final class ModelPeer {
    final String address;

    /** The routes of now. While the peer is down, those that it last had. */
    final TreeMap<String, Long> routes;

    /** By prefix, each change as {@code before>after}. The first dump makes none. */
    final Map<String, List<String>> history = new TreeMap<>();

    final List<String> states = new ArrayList<>(List.of("up"));
    private final BmpWriter writer;
    private final IpAddress routerId;

    ModelPeer(String routerAddress, String address, long asn, Map<String, Long> routes) {
        this.address = address;
        this.routes = new TreeMap<>(routes);
        routerId = IpAddress.parse(routerAddress);
        writer = BmpWriter.peer(address, asn);
    }

    boolean isUp() {
        return states.get(states.size() - 1).equals("up");
    }

    /** Each session comes from another port. */
    byte[] peerUp() {
        return writer.message(
                BmpMessage.PEER_UP,
                new ByteWriter()
                        .bytes(new byte[12])
                        .bytes(routerId.toBytes())
                        .u16(179)
                        .u16(30_000 + states.size() % 30_000)
                        .bytes(BmpWriter.open(Router.LOCAL_ASN, 90, routerId, new byte[0]))
                        .bytes(BmpWriter.open(
                                writer.header().asn(), 90, writer.header().bgpId(), new byte[0]))
                        .toBytes());
    }

    /** The announcement or the withdrawal that says how a route is now. */
    byte[] route(String prefix) {
        Long origin = routes.get(prefix);
        return origin == null
                ? writer.monitor(new UpdateWriter().withdraw(prefix).toBytes())
                : Router.announcement(writer, origin, prefix);
    }

    byte[] endOfRib() {
        return writer.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST));
    }

    /** @param origin null withdraws */
    byte[] change(String prefix, Long origin) {
        Long before = origin == null ? routes.remove(prefix) : routes.put(prefix, origin);
        if (!Objects.equals(before, origin)) {
            history.computeIfAbsent(prefix, absent -> new ArrayList<>())
                    .add(Objects.toString(before, "") + ">" + Objects.toString(origin, ""));
        }
        return route(prefix);
    }

    byte[] goDown() {
        states.add("down");
        return writer.down(4, new byte[0]);
    }

    /** The history gets what differs from the table before the Peer Down. */
    byte[] comeUp(Map<String, Long> table) {
        states.add("up");
        Set<String> prefixes = new TreeSet<>(routes.keySet());
        prefixes.addAll(table.keySet());
        prefixes.forEach(prefix -> change(prefix, table.get(prefix)));
        ByteWriter out = new ByteWriter().bytes(peerUp());
        routes.keySet().forEach(prefix -> out.bytes(route(prefix)));
        return out.bytes(endOfRib()).toBytes();
    }
}
