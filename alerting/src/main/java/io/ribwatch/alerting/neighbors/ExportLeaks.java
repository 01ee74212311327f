package io.ribwatch.alerting.neighbors;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.network.Bogons;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Finds where the routes that we announce entered our network.
 *
 * <p>The first AS of the path mostly says so, whichever router it was. It does not if that AS is a customer as well as
 * something else, or if it is behind a route server, which leaves its own AS out. Then the sessions that could have brought
 * the route are asked whether they have it. It is a leak if a provider, a peer or a route server does, and nobody else.
 */
final class ExportLeaks {
    private final Tables tables;
    private final Network network;
    private final List<Table> routeServers;
    private final boolean hasRouteServer;

    ExportLeaks(Tables tables) {
        this.tables = tables;
        network = tables.network();
        hasRouteServer = !network.asnsWith(Role.ROUTE_SERVER).isEmpty();
        routeServers = accepting(network.asnsWith(Role.ROUTE_SERVER).stream()
                .flatMap(asn -> network.sessionsWith(asn).stream())
                .filter(session -> session.role() == Role.ROUTE_SERVER));
    }

    private enum Entry {
        HARMLESS,
        LEAK,
        TO_LOOK_UP
    }

    boolean maybeLeak(Sighting route) {
        return byPath(route) != Entry.HARMLESS;
    }

    /** Whether its verdict can change while the route stays as it is. */
    boolean dependsOnOthers(Sighting route) {
        return byPath(route) == Entry.TO_LOOK_UP;
    }

    private Entry byPath(Sighting route) {
        List<Long> outside = route.attributes().outside();
        // A neighbour drops its own routes, which some routers report all the same.
        // Other ASes in the path of our own route are there to poison it.
        if (outside.isEmpty() || outside.get(0) == route.session().asn() || route.isFrom(network.ourAsns())) {
            return Entry.HARMLESS;
        }
        long first = outside.get(0);
        Set<Role> roles = network.rolesOf(first);
        boolean restricted =
                roles.contains(Role.PROVIDER) || roles.contains(Role.PEER) || roles.contains(Role.ROUTE_SERVER);
        if (restricted && !mayBeTransited(first)) {
            return Entry.LEAK;
        }
        return restricted || hasRouteServer ? Entry.TO_LOOK_UP : Entry.HARMLESS;
    }

    /** Whether some session with an AS brings routes that may go anywhere. */
    private boolean mayBeTransited(long asn) {
        Set<Role> roles = network.rolesOf(asn);
        return roles.contains(Role.CUSTOMER)
                || roles.contains(Role.ROUTE_SERVER_CLIENT)
                || network.sessionsWith(asn).stream().anyMatch(session -> !isRestricted(session));
    }

    /** A peer or a route server that is excepted from the rule is one that we give transit. */
    private static boolean isRestricted(Session session) {
        return session.role() == Role.PROVIDER
                || (session.isNonCustomer() && !session.isExceptedFrom(Rule.EXPORT_LEAK.toString()));
    }

    List<Offence> judge(Rib rib, List<Sighting> announced) {
        Map<Entry, List<Sighting>> entries = announced.stream().collect(Collectors.groupingBy(this::byPath));
        List<Offence> leaks = new ArrayList<>();
        Map<Long, String> titles = new HashMap<>();
        entries.getOrDefault(Entry.LEAK, List.of())
                .forEach(route -> leaks.add(leak(route, titles.computeIfAbsent(first(route), network::title), false)));
        List<Sighting> open = entries.getOrDefault(Entry.TO_LOOK_UP, List.of());
        List<Table> restricted = new ArrayList<>(routeServers);
        restricted.addAll(accepting(
                open.stream().map(ExportLeaks::first).distinct().flatMap(asn -> network.sessionsWith(asn).stream())));
        restricted.removeIf(table -> !isRestricted(table.session()));
        Map<Sighting, Sighting> sources = sources(rib, restricted, open);
        if (!sources.isEmpty()) {
            List<Table> others = accepting(network.sessions().stream()
                    .filter(session -> session.kind() == Session.Kind.EXTERNAL && !isRestricted(session)));
            Map<Sighting, Sighting> excuses = sources(rib, others, List.copyOf(sources.keySet()));
            sources.forEach((route, source) -> {
                if (!excuses.containsKey(route) && seesAllSessionsWith(first(route))) {
                    leaks.add(leak(route, network.title(source.session().asn()), mayBeTransited(first(route))));
                }
            });
        }
        return leaks;
    }

    /** A customer's session that is not monitored might have brought the route. */
    private boolean seesAllSessionsWith(long asn) {
        List<Session> free = network.sessionsWith(asn).stream()
                .filter(session -> !isRestricted(session))
                .toList();
        return free.isEmpty()
                ? !mayBeTransited(asn)
                : free.stream().noneMatch(session -> tables.accepting(session).isEmpty());
    }

    /** For each announced route that some of these tables hold, one that does. */
    private Map<Sighting, Sighting> sources(Rib rib, List<Table> from, List<Sighting> announced) {
        Map<Prefix, List<Sighting>> received = Sighting.byPrefix(
                rib.routesTo(network, from, Sighting.byPrefix(announced).keySet()));
        Map<Sighting, Sighting> sources = new LinkedHashMap<>();
        announced.forEach(route -> received.getOrDefault(route.prefix(), List.of()).stream()
                .filter(source ->
                        became(source.attributes().outside(), route.attributes().outside()))
                .findFirst()
                .ifPresent(source -> sources.put(route, source)));
        return sources;
    }

    /** On the way out a router may strip the private ASes from a path. */
    private static boolean became(List<Long> received, List<Long> announced) {
        return received.equals(announced)
                || received.stream()
                        .filter(asn -> !Bogons.isPrivate(asn))
                        .toList()
                        .equals(announced);
    }

    private List<Table> accepting(Stream<Session> sessions) {
        return sessions.flatMap(session -> tables.accepting(session).stream()).toList();
    }

    private static long first(Sighting route) {
        return route.attributes().outside().get(0);
    }

    private static Offence leak(Sighting route, String from, boolean unsure) {
        return new Offence(Rule.EXPORT_LEAK, route, from, Reach.BEST, unsure);
    }
}
