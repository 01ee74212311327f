package io.ribwatch.network.draft;

import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rpki.Neighbor;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Weighs the evidence on a session. A wrong role makes false critical alerts, so signs that conflict give none. */
final class Roles {
    private final Evidence evidence;
    private final Tables tables;
    private final List<Table> toProviders;
    /** For each neighbour AS, the sampled prefixes that entered from it and that we announce to a provider. */
    private final Map<Long, Set<Prefix>> passedUp = new HashMap<>();

    /** @param announced the routes for {@link Evidence#toLookUp} in {@link Evidence#toProviders} */
    Roles(Evidence evidence, Samples announced) {
        this.evidence = evidence;
        tables = evidence.tables();
        toProviders = evidence.toProviders();
        Network network = tables.network();
        for (Table table : toProviders) {
            Session provider = network.session(table.peerId()).orElseThrow();
            for (Samples.Route route : announced.of(table)) {
                network.outsidePath(provider, table.view(), route.path()).stream()
                        .findFirst()
                        .filter(asn -> asn != provider.asn())
                        .ifPresent(asn -> passedUp.computeIfAbsent(asn, absent -> new HashSet<>())
                                .add(route.prefix()));
            }
        }
    }

    Finding of(Session session) {
        if (session.role() != null) {
            return Finding.of(session.role(), source(session));
        }
        if (tables.of(session).allMatch(table -> table.routes() == 0)) {
            boolean down = session.peer().state().equals("down");
            return new Finding(null, down ? "the session is down" : "the session has no unicast routes", true);
        }
        if (!evidence.isSampled(session)) {
            return Finding.open("there are too many sessions to look at; apply this draft, and ask again");
        }
        if (evidence.isTransparent(session)) {
            return Finding.of(Role.ROUTE_SERVER, "its own AS is not in the paths that it sends");
        }
        Optional<String> given = evidence.fullOut(session)
                .map(table -> "we send it a full table (" + table.size() + ")")
                .or(() -> tables.sent(session)
                        .filter(evidence::hasDefault)
                        .findFirst()
                        .map(table -> "we send it a default route"));
        Optional<Table> full = evidence.fullIn(session);
        if (full.isPresent()) {
            return byFullTable(session, full.get(), given);
        }
        Optional<String> customer = given.or(
                () -> isPassedUp(session) ? Optional.of("we announce its routes to a provider") : Optional.empty());
        return evidence.defaultIn(session)
                .map(table -> byDefault(table, customer))
                .or(() -> customer.map(reason -> Finding.of(Role.CUSTOMER, reason)))
                .orElseGet(() -> byFewRoutes(session));
    }

    private static String source(Session session) {
        if (session.entry().role() != null) {
            return "the network file says so";
        }
        return Neighbor.of(session.asn(), session.peer().session()).declared() != null
                ? "the session's RFC 9234 capability says so"
                : "ribwatch.rpki.roles says so";
    }

    private Finding byFullTable(Session session, Table full, Optional<String> given) {
        String reason = "it sends a full table (" + full.size() + ")";
        if (given.isPresent()) {
            return conflict(reason, given.get());
        }
        // The largest IPv6 networks have nearly the whole table from their customers.
        List<Table> v4 = tables.network().sessionsWith(session.asn()).stream()
                .flatMap(tables::taken)
                .filter(table -> !table.v6() && table.routes() > 0)
                .toList();
        boolean fewInV4 = !v4.isEmpty()
                && v4.stream().noneMatch(table -> evidence.isLikeTheInternet(table) || evidence.hasDefault(table));
        return full.v6() && fewInV4
                ? Finding.open(reason + " but not in IPv4, as a very large peer does too")
                : Finding.of(Role.PROVIDER, reason);
    }

    private Finding byDefault(Table table, Optional<String> customer) {
        String reason = "it sends a default route";
        if (customer.isPresent()) {
            return conflict(reason, customer.get());
        }
        return table.view() == View.IN_PRE && table.routes() > 1 && evidence.isDwarfed(table)
                ? Finding.open(reason + " among " + table.size()
                        + ", and in-post, which would show whether we accept it, is not monitored")
                : Finding.of(Role.PROVIDER, reason);
    }

    private static Finding conflict(String asProvider, String asCustomer) {
        return Finding.open(asProvider + ", but " + asCustomer + "; that is a leak, or transit in both directions");
    }

    /** One leaked route makes no customer. */
    private boolean isPassedUp(Session session) {
        long passed = passedUp(session);
        return passed > 0 && 2 * passed >= evidence.prefixesOf(session).count();
    }

    private long passedUp(Session session) {
        return evidence.prefixesOf(session)
                .filter(passedUp.getOrDefault(session.asn(), Set.of())::contains)
                .count();
    }

    /** A peer is what remains, so each view that could show another role must be there. */
    private Finding byFewRoutes(Session session) {
        List<Table> taken = tables.taken(session).toList();
        List<Table> sent = tables.sent(session).toList();
        if (taken.isEmpty()) {
            return Finding.open("neither in-pre nor in-post is monitored, which would show what it sends");
        }
        String reason = "it sends " + sizes(taken);
        if (tables.of(session).anyMatch(table -> !table.complete())) {
            return Finding.open("the router is still sending its tables; ask again later");
        }
        if (sent.isEmpty()) {
            return Finding.open(reason + ", and out-post, which would show what we send it, is not monitored");
        }
        reason += " and we send it " + sizes(sent);
        if (Stream.of(taken, sent).anyMatch(side -> side.stream().allMatch(table -> table.routes() == 0))) {
            return Finding.open(reason + ", which fits any role");
        }
        if (tables.of(session).anyMatch(table -> table.view() != View.OUT_PRE && evidence.isLarge(table))
                || sent.stream().anyMatch(table -> evidence.hasProviderRoutes(session, table))
                || passedUp(session) > 0) {
            return Finding.open(reason + ", which is more than peering and less than full transit");
        }
        boolean checked = taken.stream()
                .filter(table -> table.routes() > 0)
                .allMatch(table -> toProviders.stream().anyMatch(upward -> upward.v6() == table.v6()));
        return checked
                ? Finding.of(Role.PEER, reason + ", and we do not announce its routes to providers")
                : Finding.open(reason + ", and no provider's out-post shows whether we announce its routes there");
    }

    private static String sizes(List<Table> some) {
        return some.stream().map(Table::size).collect(Collectors.joining(" and "));
    }
}
