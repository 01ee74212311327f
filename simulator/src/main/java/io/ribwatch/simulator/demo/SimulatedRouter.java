package io.ribwatch.simulator.demo;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One router of the ISP. It keeps its tables whether or not a collector listens, so it can dump them at any time. */
final class SimulatedRouter {
    final String name;
    final int number;
    final List<Session> sessions = new ArrayList<>();

    private final String description;
    private final ImportPolicy policy;
    private final Map<Session, Integer> rejections = new HashMap<>();
    private @Nullable LocRib locRib;
    private Consumer<byte[]> out = message -> {};

    SimulatedRouter(int number, String name, String description, ImportPolicy policy) {
        this.number = number;
        this.name = name;
        this.description = description;
        this.policy = policy;
    }

    IpAddress loopback(boolean v6) {
        return Backbone.loopback(number, v6);
    }

    void monitorLocRib(Map<Prefix, Attributes> originated) {
        locRib = new LocRib(loopback(false), originated, sessions, policy);
    }

    /** Dumps everything to a new connection, which then gets every change. */
    void attach(Consumer<byte[]> connection) {
        out = connection;
        out.accept(BmpWriter.initiation(name, description));
        sessions.forEach(this::dump);
        if (locRib != null) {
            locRib.dump(out);
        }
    }

    /** @param route null for a withdrawal */
    void receive(Session session, Prefix prefix, @Nullable Attributes route) {
        Attributes before = route == null ? session.received.remove(prefix) : session.received.put(prefix, route);
        if (!session.isUp()) {
            return;
        }
        Attributes accepted = policy.apply(session, prefix, route);
        if (route != null && accepted == null) {
            rejections.merge(session, 1, Integer::sum);
        }
        Monitoring.change(session.writer, prefix, before, route, out);
        Monitoring.change(
                session.writer.in(View.IN_POST), prefix, policy.apply(session, prefix, before), accepted, out);
        decide(List.of(prefix));
    }

    /** Makes these routes all that the router announces on the session. */
    void send(Session session, Map<Prefix, Attributes> routes) {
        if (session.isUp()) {
            BmpWriter writer = session.writer.in(View.OUT_POST);
            Stream.concat(session.sent.keySet().stream(), routes.keySet().stream())
                    .distinct()
                    .forEach(prefix ->
                            Monitoring.change(writer, prefix, session.sent.get(prefix), routes.get(prefix), out));
        }
        session.sent.clear();
        session.sent.putAll(routes);
    }

    /** @param closure null to bring the session up */
    void setState(Session session, Session.@Nullable Closure closure) {
        if (session.isUp() != (closure == null)) {
            session.setClosure(closure);
            dump(session);
            decide(session.received.keySet());
        }
    }

    /** The routes in all of its views, once it has been attached. */
    int routes() {
        return (locRib == null ? 0 : locRib.size())
                + sessions.stream()
                        .filter(Session::isUp)
                        .mapToInt(
                                session -> session.routes() + accepted(session).size() + session.sent.size())
                        .sum();
    }

    void reportStatistics() {
        for (Session session : sessions) {
            Map<Integer, Integer> values = new HashMap<>();
            values.put(Monitoring.IN_ROUTES, session.routes());
            if (session.relation.hasImportPolicy()) {
                values.put(Monitoring.IN_POST_ROUTES, accepted(session).size());
                values.put(Monitoring.REJECTED, rejections.getOrDefault(session, 0));
            }
            if (session.isUp()) {
                out.accept(Monitoring.statistics(session.writer, values));
            }
        }
        if (locRib != null) {
            out.accept(locRib.statistics());
        }
    }

    private void decide(Collection<Prefix> prefixes) {
        if (locRib != null) {
            for (Prefix prefix : prefixes) {
                locRib.decide(prefix, out);
            }
        }
    }

    private void dump(Session session) {
        out.accept(session.state(loopback(false), loopback(session.address().v6())));
        if (!session.isUp()) {
            return;
        }
        BmpWriter writer = session.writer;
        List<Family> unicast = List.of(session.unicast());
        session.services.forEach((family, updates) -> {
            updates.forEach(update -> out.accept(writer.monitor(update)));
            out.accept(writer.monitor(UpdateWriter.endOfRib(family)));
        });
        if (session.relation != Relation.INTERNAL) {
            Monitoring.table(writer, session.received, unicast, out);
        }
        if (session.relation.hasImportPolicy()) {
            Map<Prefix, Attributes> accepted = accepted(session);
            rejections.put(session, session.received.size() - accepted.size());
            Monitoring.table(writer.in(View.IN_POST), accepted, unicast, out);
        }
        if (session.relation.hasExportPolicy()) {
            Monitoring.table(writer.in(View.OUT_POST), session.sent, unicast, out);
        }
    }

    Map<Prefix, Attributes> accepted(Session session) {
        Map<Prefix, Attributes> accepted = new LinkedHashMap<>();
        session.received.forEach(
                (prefix, route) -> accepted.computeIfAbsent(prefix, absent -> policy.apply(session, prefix, route)));
        return accepted;
    }
}
