package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.PeerIdentity;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.QualifiedIdentity;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.RouterId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.TableState;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Discrepancies;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.rib.rules.PartitionRib;
import io.ribwatch.rib.rules.Peer;
import io.ribwatch.rib.rules.PendingRoute;
import io.ribwatch.rib.rules.RibStore;
import io.ribwatch.rib.rules.Router;
import io.ribwatch.rib.rules.StoredPeer;
import io.ribwatch.rib.rules.Table;
import io.ribwatch.rib.rules.Version;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Keeps just what the batches say must be stored, and reads it as the SQL views do. */
final class MemoryRib implements StoredRib, RibStore {
    private static final Comparator<RouteId> ORDER = Comparator.<RouteId>comparingInt(
                    id -> id.table().value())
            .thenComparing(RouteId::prefix, Comparator.nullsFirst(Comparator.naturalOrder()));

    private final Map<Integer, PartitionRib> writers = new HashMap<>();
    private final Map<Integer, Router.Stored> routers = new HashMap<>();
    private final Map<Integer, Map<PeerId, StoredPeer>> peers = new HashMap<>();
    private final Map<TableId, Table.Stored> tables = new LinkedHashMap<>();
    private final NavigableMap<RouteId, Version> routes = new TreeMap<>(ORDER);
    private final Map<UUID, Long> origins = new HashMap<>();
    private final List<Batch.HistoryRow> history = new ArrayList<>();
    private final Map<TableId, NavigableMap<Long, Table.Status>> statuses = new HashMap<>();
    private final Map<TableId, NavigableSet<Long>> redumps = new HashMap<>();
    private final Map<RouteId, NavigableSet<Long>> confirmations = new HashMap<>();
    private final Map<PeerId, String> addresses = new HashMap<>();
    private final MemoryDiscrepancies discrepancies = new MemoryDiscrepancies();
    private int lastId;

    @Override
    public PartitionRib rules(int partition) {
        return writers.computeIfAbsent(
                partition,
                absent -> new PartitionRib(
                        Stream.ofNullable(routers.get(partition)).toList(),
                        peersOf(partition).values().stream()
                                .map(this::withStoredTables)
                                .toList(),
                        TIMEOUTS));
    }

    private StoredPeer withStoredTables(StoredPeer peer) {
        return new StoredPeer(
                peer.id(),
                peer.router(),
                peer.identity(),
                peer.facts(),
                peer.state(),
                peer.since(),
                peer.session(),
                peer.connectionId(),
                peer.sequence(),
                peer.reported(),
                peer.recordsLost(),
                peer.clock(),
                peer.dumpOpenedAt(),
                peer.progressAt(),
                tables.values().stream()
                        .filter(table -> table.peer().equals(peer.id()))
                        .toList(),
                peer.feeds());
    }

    private Map<PeerId, StoredPeer> peersOf(int partition) {
        return peers.computeIfAbsent(partition, absent -> new LinkedHashMap<>());
    }

    @Override
    public List<Outgoing.Message> commit(int partition, Batch batch, List<BmpRecord> records, int sweepRows) {
        rules(partition).apply(records, this, batch);
        rules(partition).sweep(sweepRows, this, batch);
        // Of a router that the batch does not name, only the time when it was last heard is saved.
        batch.routers.forEach(router -> routers.put(partition, router.stored()));
        rules(partition)
                .routers()
                .forEach(router -> routers.computeIfPresent(
                        partition,
                        (same, saved) -> new Router.Stored(
                                saved.id(),
                                saved.connection(),
                                saved.link(),
                                saved.primary(),
                                router.heardAt(),
                                saved.stations())));
        batch.peers.stream()
                .map(Peer::stored)
                .forEach(peer -> peersOf(partition).put(peer.id(), peer));
        batch.tables.stream().map(Table::stored).forEach(table -> tables.put(table.id(), table));
        batch.attributeSets.forEach((id, set) -> origins.put(id, (long) set.getOriginAsn()));
        history.addAll(batch.history);
        batch.tableEvents.forEach(event -> statuses.computeIfAbsent(event.table(), absent -> new TreeMap<>())
                .put(event.time(), event.status()));
        batch.redumps.forEach(redump -> times(redumps, redump.table()).add(redump.time()));
        batch.confirmations.values().stream()
                .flatMap(List::stream)
                .forEach(confirmed -> times(confirmations, confirmed.route()).add(confirmed.time()));
        return batch.outgoing.finish();
    }

    private static <K> NavigableSet<Long> times(Map<K, NavigableSet<Long>> log, K key) {
        return log.computeIfAbsent(key, absent -> new TreeSet<>());
    }

    @Override
    public void restart(int partition) {
        writers.remove(partition);
    }

    @Override
    public RouterId routerId(BmpConnection connection) {
        return new RouterId(1);
    }

    @Override
    public List<StoredPeer> takeOver(RouterId router, BmpConnection connection, PeerIdentity identity) {
        return List.of();
    }

    @Override
    public StoredPeer newPeer(RouterId router, QualifiedIdentity identity) {
        PeerId id = new PeerId(++lastId);
        addresses.put(id, identity.identity().getAddress());
        return StoredPeer.blank(id, router, identity);
    }

    /** The identity is saved with the peer. */
    @Override
    public void requalify(PeerId peer, QualifiedIdentity identity) {}

    @Override
    public TableId newTableId() {
        return new TableId(++lastId);
    }

    @Override
    public List<PendingRoute> find(Collection<RouteId> wanted) {
        return wanted.stream()
                .filter(routes::containsKey)
                .map(id -> new PendingRoute(id, routes.get(id)))
                .toList();
    }

    @Override
    public Scan scan(TableId table, RouteId from, int rows, int below) {
        List<RouteId> step =
                routes.tailMap(from == null ? new RouteId(table, null, RouteKey.EMPTY) : from).keySet().stream()
                        .takeWhile(id -> id.table().equals(table))
                        .limit(rows)
                        .toList();
        return new Scan(
                find(step.stream()
                        .filter(id -> routes.get(id).generation() < below)
                        .toList()),
                step.size() == rows ? step.get(rows - 1) : null);
    }

    @Override
    public void write(Collection<PendingRoute> pending) {
        pending.forEach(route -> routes.compute(route.id, (id, stored) -> {
            assertThat(route.stored).as("what the batch knew of %s", id).isEqualTo(stored);
            return route.current();
        }));
    }

    @Override
    public Discrepancies.Store discrepancies() {
        return discrepancies;
    }

    @Override
    public long discrepancyCount() {
        return discrepancies.rows.size();
    }

    @Override
    public Map<String, Model.Route> routes(Instant at) {
        Map<String, Model.Route> found = new TreeMap<>();
        if (at == null) {
            routes.forEach((id, version) -> {
                Table.Status status = tables.get(id.table()).status();
                if (status.state() != TableState.DOWN && version.generation() >= status.visibleFrom()) {
                    add(
                            found,
                            id,
                            version,
                            status.state() == TableState.STALE || version.generation() < status.generation());
                }
            });
            return found;
        }
        long time = Micros.of(at);
        routes.forEach((id, version) -> status(id.table(), time)
                .filter(status -> version.generation() >= status.visibleFrom())
                .ifPresent(status -> addIfHeld(found, id, version, status, time)));
        for (Batch.HistoryRow row : history) {
            if (row.before() != null && (row.oldUntil() == 0 ? row.time() : row.oldUntil()) > time) {
                status(row.route().table(), time)
                        .ifPresent(status -> addIfHeld(found, row.route(), row.before(), status, time));
            }
        }
        return found;
    }

    private void addIfHeld(
            Map<String, Model.Route> found, RouteId id, Version version, Table.Status status, long time) {
        Long confirmed = times(confirmations, id).floor(time);
        long heard = Math.max(version.since(), confirmed == null ? 0 : confirmed);
        if (status.state() != TableState.DOWN && version.since() <= time && heard >= status.returningSince()) {
            boolean unconfirmed = status.visibleFrom() < status.generation()
                    && heard < times(redumps, id.table()).floor(time);
            add(found, id, version, status.state() == TableState.STALE || unconfirmed);
        }
    }

    private void add(Map<String, Model.Route> found, RouteId id, Version version, boolean stale) {
        assertThat(found.put(name(id), new Model.Route(origin(version), stale)))
                .as("a second version of %s", name(id))
                .isNull();
    }

    private Optional<Table.Status> status(TableId table, long time) {
        return Optional.ofNullable(statuses.get(table).floorEntry(time)).map(Map.Entry::getValue);
    }

    @Override
    public Map<String, TableState> tableStates(Instant at) {
        Map<String, TableState> states = new HashMap<>();
        tables.forEach((id, table) -> (at == null ? Optional.of(table.status()) : status(id, Micros.of(at)))
                .ifPresent(status -> states.put(name(id), status.state())));
        return states;
    }

    @Override
    public Map<String, Long> sizes() {
        return tables.values().stream().collect(Collectors.toMap(table -> name(table.id()), Table.Stored::routes));
    }

    @Override
    public Map<String, PeerState> peerStates() {
        return peers.values().stream()
                .flatMap(ofPartition -> ofPartition.values().stream())
                .collect(Collectors.toMap(peer -> addresses.get(peer.id()), StoredPeer::state));
    }

    @Override
    public PeerId peerId(String address) {
        return addresses.keySet().stream()
                .filter(id -> addresses.get(id).equals(address))
                .findFirst()
                .orElseThrow();
    }

    @Override
    public Map<String, List<String>> history() {
        return history.stream()
                .sorted(Comparator.comparingLong(Batch.HistoryRow::time))
                .collect(Collectors.groupingBy(
                        row -> name(row.route()),
                        Collectors.mapping(
                                row -> origin(row.before()) + " " + origin(row.after()), Collectors.toList())));
    }

    private Long origin(Version version) {
        return version == null ? null : origins.get(version.attributes());
    }

    private String name(TableId table) {
        return addresses.get(tables.get(table).peer()) + " " + tables.get(table).view();
    }

    private String name(RouteId route) {
        return name(route.table()) + " " + route.prefix();
    }
}
