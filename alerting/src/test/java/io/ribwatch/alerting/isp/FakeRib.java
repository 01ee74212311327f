package io.ribwatch.alerting.isp;

import com.google.protobuf.ByteString;
import io.ribwatch.alerting.rib.Attributes;
import io.ribwatch.alerting.rib.Rib;
import io.ribwatch.alerting.rib.Sighting;
import io.ribwatch.alerting.rib.Table;
import io.ribwatch.alerting.rib.Tables;
import io.ribwatch.events.v1.AttributeSet;
import io.ribwatch.events.v1.Change;
import io.ribwatch.events.v1.ChangeRecord;
import io.ribwatch.events.v1.RouteChanged;
import io.ribwatch.events.v1.RouteName;
import io.ribwatch.events.v1.TableChanged;
import io.ribwatch.network.Network;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.rib.TableState;
import io.ribwatch.rpki.PathVerifier;
import io.ribwatch.rpki.RoleSettings;
import io.ribwatch.rpki.Validity;
import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpki.VrpSet;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;

/** Tables in memory, and the change events that the writer would publish for them. */
final class FakeRib implements Rib {
    record Route(String path, Long origin, List<String> communities, Long otc, long since) {}

    static final class Held {
        int id;
        int peerId;
        View view;
        boolean v6;
        TableState state = TableState.SYNCED;
        long since;
        final NavigableMap<Prefix, Route> routes = new TreeMap<>();
    }

    final List<ChangeRecord> events = new ArrayList<>();
    final List<Vrp> roas = new ArrayList<>();
    PathVerifier aspas = new PathVerifier(Map.of());

    private final Map<Integer, StoredPeer> peers = new TreeMap<>();
    private final List<Held> held = new ArrayList<>();
    private final Map<Prefix, Set<Integer>> tablesByPrefix = new HashMap<>();
    private final NavigableMap<Prefix, Set<Long>> pairs = new TreeMap<>();
    private final LongSupplier clock;
    private NetworkFile file = NetworkFile.EMPTY;
    private Network network;
    private Tables tables;

    FakeRib(LongSupplier clock) {
        this.clock = clock;
    }

    void apply(NetworkFile given) {
        file = given;
        network = null;
    }

    int nextPeerId() {
        return peers.size() + 1;
    }

    void put(StoredPeer peer) {
        peers.put(peer.id(), peer);
        network = null;
    }

    Held create(int peerId, View view, boolean v6) {
        Held table = new Held();
        table.id = held.size() + 1;
        table.peerId = peerId;
        table.view = view;
        table.v6 = v6;
        held.add(table);
        become(table, TableState.SYNCED);
        return table;
    }

    /** A table that goes down loses its routes, and no event names them. */
    void become(Held table, TableState state) {
        table.state = state;
        table.since = clock.getAsLong();
        if (state == TableState.DOWN) {
            table.routes.clear();
        }
        tables = null;
        events.add(ChangeRecord.newBuilder()
                .addChanges(Change.newBuilder()
                        .setTable(TableChanged.newBuilder().setTableId(table.id).setState(state.toString())))
                .build());
    }

    /** @param route null withdraws it */
    void change(Held table, Prefix prefix, Route route) {
        if ((route == null ? table.routes.remove(prefix) : table.routes.put(prefix, route)) == null && route == null) {
            return;
        }
        tables = null;
        ChangeRecord.Builder record = ChangeRecord.newBuilder();
        RouteChanged.Builder change = RouteChanged.newBuilder()
                .setTableId(table.id)
                .setFamily(table.v6 ? "ipv6-unicast" : "ipv4-unicast")
                .setRoute(RouteName.newBuilder().setPrefix(prefix.toString()));
        if (route != null) {
            tablesByPrefix.computeIfAbsent(prefix, absent -> new TreeSet<>()).add(table.id);
            pairs.computeIfAbsent(prefix, absent -> new HashSet<>()).add(route.origin);
            AttributeSet.Builder set = AttributeSet.newBuilder()
                    .setId(ByteString.copyFromUtf8("set"))
                    .setAsPath(route.path)
                    .addAllCommunities(route.communities)
                    .setOtherJson(route.otc == null ? "" : "{\"otc\":" + route.otc + "}");
            Optional.ofNullable(route.origin).ifPresent(origin -> set.setOriginAsn(origin.intValue()));
            record.addAttributeSets(set);
            change.setAfter(set.getId());
        }
        events.add(record.addChanges(
                        Change.newBuilder().setTimeMicros(clock.getAsLong()).setRoute(change))
                .build());
    }

    @Override
    public <T> T atOnce(Supplier<T> reads) {
        return reads.get();
    }

    @Override
    public Tables tables() {
        if (network == null || tables == null) {
            network = network == null ? new Network(file, new RoleSettings(Map.of(), null), peers.values()) : network;
            tables = new Tables(
                    network,
                    held.stream()
                            .map(table -> new Table.Stored(
                                    table.id,
                                    table.peerId,
                                    table.view,
                                    table.v6,
                                    table.state,
                                    table.since,
                                    table.routes.size()))
                            .toList());
        }
        return tables;
    }

    @Override
    public List<Sighting> routesTo(Network known, Collection<Table> asked, Collection<Prefix> prefixes) {
        Map<Integer, Table> byId = new HashMap<>();
        asked.forEach(table -> byId.put(table.id(), table));
        return prefixes.stream()
                .flatMap(prefix -> tablesByPrefix.getOrDefault(prefix, Set.of()).stream()
                        .filter(id ->
                                byId.containsKey(id) && held.get(id - 1).routes.containsKey(prefix))
                        .map(id -> sighting(known, byId.get(id), prefix)))
                .toList();
    }

    @Override
    public Page page(Network known, Table table, Prefix first, int rows) {
        List<Prefix> prefixes = held.get(table.id() - 1).routes.tailMap(first, true).keySet().stream()
                .limit(rows + 1L)
                .toList();
        return new Page(
                prefixes.stream()
                        .limit(rows)
                        .map(prefix -> sighting(known, table, prefix))
                        .toList(),
                prefixes.size() > rows ? prefixes.get(rows) : null);
    }

    private Sighting sighting(Network known, Table table, Prefix prefix) {
        Route route = held.get(table.id() - 1).routes.get(prefix);
        return new Sighting(
                table,
                prefix,
                Attributes.of(known, table, route.path, route.origin, route.communities, route.otc),
                route.since);
    }

    @Override
    public List<Prefix> within(Collection<Prefix> covers) {
        return covers.stream()
                .flatMap(cover -> pairs.tailMap(cover, false).keySet().stream().takeWhile(cover::covers))
                .toList();
    }

    @Override
    public List<Prefix> originatedBy(Collection<Long> asns) {
        return pairs.entrySet().stream()
                .filter(pair -> !Collections.disjoint(pair.getValue(), new HashSet<>(asns)))
                .map(Map.Entry::getKey)
                .toList();
    }

    @Override
    public Function<Sighting, Validity> validities(Collection<Sighting> routes) {
        VrpSet set = VrpSet.of(roas);
        return route -> set.validate(route.prefix(), route.origin());
    }

    @Override
    public PathVerifier aspas() {
        return aspas;
    }
}
