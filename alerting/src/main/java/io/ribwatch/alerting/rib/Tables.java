package io.ribwatch.alerting.rib;

import static java.util.Objects.requireNonNull;

import io.ribwatch.alerting.alerts.Reach;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rib.TableState;
import io.ribwatch.rpki.Role;
import io.ribwatch.wire.bmp.View;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The tables that rules judge, and so which views are monitored. Those of private VRFs and of imported archives are left
 * out, and so is {@code out-pre}, which says nothing of what a neighbour gets.
 */
public final class Tables {
    private record Instance(int routerId, String distinguisher, boolean v6) {
        Instance(Session session, boolean v6) {
            this(session.peer().router().id(), session.peer().distinguisher(), v6);
        }
    }

    private final Network network;
    private final Set<Integer> stored = new HashSet<>();
    private final Map<Integer, Table> byId = new TreeMap<>();
    private final Map<Integer, List<Table>> bySession = new HashMap<>();
    private final Map<Instance, Table> locRibs = new HashMap<>();
    private final Set<Integer> dumpingRouters = new HashSet<>();
    private final List<Table> forWatches;
    private final boolean showAnnouncements;

    public Tables(Network network, Collection<Table.Stored> rows) {
        this.network = network;
        for (Table.Stored row : rows) {
            network.session(row.peerId()).ifPresent(session -> {
                stored.add(row.id());
                if (session.internet()
                        && session.peer().router().feed() != StoredPeer.Feed.IMPORT
                        && !session.peer().isRetired()
                        && row.view() != View.OUT_PRE) {
                    add(new Table(
                            row.id(), session, session, row.view(), row.v6(), row.state(), row.since(), row.routes()));
                }
            });
        }
        network.sessions().stream()
                .filter(session -> session.isNonCustomer() && session.internet() && !monitors(session, View.OUT_POST))
                .forEach(session -> network.otherEnd(session).ifPresent(other -> mirror(session, other)));
        forWatches = byId.values().stream()
                .filter(table -> !table.isOutbound()
                        || (table.session().kind() == Session.Kind.EXTERNAL
                                && table.session().role() != Role.CUSTOMER))
                .toList();
        showAnnouncements = forWatches.stream().anyMatch(Table::isOutbound);
    }

    private void add(Table table) {
        byId.put(table.id(), table);
        bySession
                .computeIfAbsent(table.session().id(), absent -> new ArrayList<>())
                .add(table);
        if (table.state() == TableState.SYNCING) {
            dumpingRouters.add(table.reporter().peer().router().id());
        }
        if (table.view() == View.LOC_RIB) {
            locRibs.put(new Instance(table.session(), table.v6()), table);
        }
    }

    /** What the neighbour's router receives from us is what we announce. Few routing daemons report that themselves. */
    private void mirror(Session ours, Session theirs) {
        View view = monitors(theirs, View.IN_PRE) ? View.IN_PRE : View.IN_POST;
        for (Table table : of(theirs, view)) {
            requireNonNull(bySession.get(theirs.id())).remove(table);
            add(new Table(
                    table.id(), ours, theirs, View.OUT_POST, table.v6(), table.state(), table.since(), table.routes()));
        }
    }

    public Network network() {
        return network;
    }

    /** Whether it existed when these were read, be it judged or not. */
    public boolean knows(int tableId) {
        return stored.contains(tableId);
    }

    public @Nullable Table get(int tableId) {
        return byId.get(tableId);
    }

    public Collection<Table> all() {
        return byId.values();
    }

    /** All but what customers and our own routers are sent, which is whole tables many times over. */
    public List<Table> forWatches() {
        return forWatches;
    }

    /** Whether any view shows what we announce beyond our customers. */
    public boolean showAnnouncements() {
        return showAnnouncements;
    }

    public List<Table> of(Session session, View view) {
        return bySession.getOrDefault(session.id(), List.of()).stream()
                .filter(table -> table.view() == view)
                .toList();
    }

    public boolean monitors(Session session, View view) {
        return !of(session, view).isEmpty();
    }

    /** What comes nearest to the routes that we accept from a session. */
    public List<Table> accepting(Session session) {
        return bySession.getOrDefault(session.id(), List.of()).stream()
                .filter(table -> table.view() == View.IN_POST || (table.view() == View.IN_PRE && !hasPostPolicy(table)))
                .toList();
    }

    private boolean hasPostPolicy(Table received) {
        return of(received.session(), View.IN_POST).stream().anyMatch(table -> table.v6() == received.v6());
    }

    /** Whether a session has no table yet, while its router is dumping those of others. */
    public boolean awaitsItsDump(Session session) {
        return session.peer().state().equals("up")
                && accepting(session).isEmpty()
                && dumpingRouters.contains(session.peer().router().id());
    }

    /** The Loc-RIB that a table's routes compete in. */
    public Optional<Table> locRibOf(Table table) {
        return Optional.ofNullable(locRibs.get(new Instance(table.session(), table.v6())));
    }

    /**
     * How far one inbound route got.
     *
     * @param all routes to its prefix, with at least those of the later views of its router
     */
    public Reach reach(Sighting route, List<Sighting> all) {
        if (route.session().kind() == Session.Kind.OUTSIDE) {
            return Reach.OUTSIDE;
        }
        Optional<Table> locRib = locRibOf(route.table());
        List<Sighting> chosen = all.stream()
                .filter(other ->
                        locRib.isPresent() && other.table().id() == locRib.get().id())
                .toList();
        if (route.view() == View.LOC_RIB || chosen.stream().anyMatch(route::hasPathOf)) {
            return Reach.BEST;
        }
        if (route.view() == View.IN_POST) {
            return Reach.ACCEPTED;
        }
        if (hasPostPolicy(route.table())) {
            boolean kept = all.stream()
                    .anyMatch(other -> other.view() == View.IN_POST
                            && other.session().id() == route.session().id()
                            && route.hasOriginOf(other));
            return kept ? Reach.ACCEPTED : Reach.REJECTED;
        }
        // An accepted route without a rival would be in the Loc-RIB.
        return chosen.isEmpty()
                        && locRib.filter(table -> table.state() == TableState.SYNCED)
                                .isPresent()
                ? Reach.REJECTED
                : Reach.RECEIVED;
    }
}
