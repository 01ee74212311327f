package io.ribwatch.simulator.demo;

import io.ribwatch.wire.net.Prefix;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Another network at one of the ISP's routers, with its IPv4 session and any IPv6 one. */
record Neighbor(SimulatedRouter router, long asn, Relation relation, List<Session> sessions) {
    /** @param path as routers print it */
    void announce(Prefix prefix, String path, String... communities) {
        carrying(prefix)
                .forEach(session ->
                        router.receive(session, prefix, Attributes.of(session.address(), path, communities)));
    }

    void withdraw(Prefix prefix) {
        carrying(prefix).forEach(session -> router.receive(session, prefix, null));
    }

    /** @param closure null to bring its sessions up */
    void setState(Session.@Nullable Closure closure) {
        sessions.forEach(session -> router.setState(session, closure));
    }

    /** The routes that have passed the import policy, on the sessions that are up. */
    Map<Prefix, Attributes> accepted() {
        Map<Prefix, Attributes> accepted = new LinkedHashMap<>();
        sessions.stream().filter(Session::isUp).map(router::accepted).forEach(accepted::putAll);
        return accepted;
    }

    Stream<Session> carrying(Prefix prefix) {
        return sessions.stream().filter(session -> session.carries(prefix));
    }
}
