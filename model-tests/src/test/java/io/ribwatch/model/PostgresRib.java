package io.ribwatch.model;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.rib.PeerId;
import io.ribwatch.rib.PeerState;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableState;
import io.ribwatch.rib.query.NeighborFilter;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Outgoing;
import io.ribwatch.rib.rules.PartitionRib;
import io.ribwatch.ribpostgres.read.DiffSearch;
import io.ribwatch.ribpostgres.read.Effort;
import io.ribwatch.ribpostgres.read.Findings;
import io.ribwatch.ribpostgres.read.HistorySearch;
import io.ribwatch.ribpostgres.read.NamedTable;
import io.ribwatch.ribpostgres.read.PrefixSearch;
import io.ribwatch.ribpostgres.read.RouteChange;
import io.ribwatch.ribpostgres.read.RouteDifference;
import io.ribwatch.ribpostgres.read.RouteSearch;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.write.SharedRows;
import io.ribwatch.ribpostgres.write.StoredPartition;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The real storage: what the writer commits with, and the searches that the API calls, in small pages and steps. */
final class PostgresRib implements StoredRib {
    private static final int PAGE = 17;

    /** Searches take turns with these, so that each way of reading a table is used, and each must stop and go on. */
    private static final List<Effort> EFFORTS = List.of(
            Effort.UNLIMITED, new Effort(() -> true, 40), new Effort(() -> false, 8), new Effort(() -> true, 2));

    private final Map<Integer, StoredPartition> writers = new HashMap<>();
    private final SharedRows shared = new SharedRows();
    private final Database database;
    private final Snapshot reader;
    private final Sql lookUps;
    private final String router;
    private final int firstPartition;
    private final RouteQuery all;
    private int searches;

    /** @param firstPartition keeps this router apart from the others in the database */
    PostgresRib(Pool writer, Pool reader, String router, int firstPartition) {
        this.router = router;
        this.firstPartition = firstPartition;
        database = new Database(writer);
        this.reader = new Snapshot(reader);
        lookUps = new Database(reader).autocommit(Duration.ofMinutes(1));
        all = RouteQuery.of(new TableFilter(router, null, null, null, null, null, NeighborFilter.ALL), PrefixMatch.ALL);
    }

    private StoredPartition writer(int partition) {
        return writers.computeIfAbsent(
                partition,
                absent -> StoredPartition.claim(
                        database, shared, firstPartition + partition, "topic", Integer.MAX_VALUE, TIMEOUTS));
    }

    @Override
    public PartitionRib rules(int partition) {
        return writer(partition).rib();
    }

    @Override
    public List<Outgoing.Message> commit(int partition, Batch batch, List<BmpRecord> records, int sweepRows) {
        StoredPartition writer = writer(partition);
        writer.commit(batch, records, sweepRows, "topic", writer.nextOffset() + records.size());
        return writer.unsent();
    }

    @Override
    public void restart(int partition) {
        writers.remove(partition);
    }

    @Override
    public Map<String, Model.Route> routes(Instant at) {
        RouteQuery query = new RouteQuery(all.tables(), all.prefixes(), List.of(), all.attributes(), at);
        return pages(
                        (last, effort) -> RouteSearch.find(reader, query, null, last, PAGE, effort),
                        (RouteSearch.Found found) -> found.route().id())
                .collect(Collectors.toMap(
                        found -> name(found.table(), found.route().id()),
                        found -> new Model.Route(
                                origin(found.route().version()), found.route().stale())));
    }

    @Override
    public Map<String, TableState> tableStates(Instant at) {
        return byTable("(SELECT state FROM rib_table_at(t.id, $2::timestamptz))", at, TableState::parse);
    }

    @Override
    public Map<String, Long> sizes() {
        return byTable("t.routes", null, Long::valueOf);
    }

    @Override
    public Map<String, PeerState> peerStates() {
        return map(
                "SELECT host(p.address), p.state FROM peer p JOIN router r ON r.id = p.router_id WHERE r.name = $1",
                PeerState::parse,
                router);
    }

    @Override
    public PeerId peerId(String address) {
        return map(
                        "SELECT host(p.address), p.id::text FROM peer p JOIN router r ON r.id = p.router_id WHERE r.name = $1",
                        id -> new PeerId(Integer.parseInt(id)),
                        router)
                .get(address);
    }

    @Override
    public Map<String, List<String>> history() {
        List<RouteChange> changes = pages(
                        (last, effort) ->
                                HistorySearch.find(reader, all, Instant.EPOCH, Instant.now(), last, PAGE, effort),
                        (RouteChange change) ->
                                new HistorySearch.Place(change.difference().id(), change.time()))
                .toList();
        assertThat(changes).extracting(RouteChange::time).isSortedAccordingTo(Comparator.reverseOrder());
        Map<String, List<String>> history = new TreeMap<>();
        changes.stream()
                .map(RouteChange::difference)
                .forEach(change -> history.computeIfAbsent(
                                name(change.table(), change.id()), absent -> new ArrayList<>())
                        .add(0, origins(change)));
        return history;
    }

    @Override
    public long discrepancyCount() {
        return database.autocommit(Duration.ofMinutes(1)).one("""
                SELECT count(*) FROM route_discrepancy JOIN rib_table t ON t.id = table_id JOIN peer p ON p.id = t.peer_id
                JOIN router r ON r.id = p.router_id WHERE r.name = $1
                """, router).getLong(0);
    }

    /** By table and prefix, the origins at the two times. */
    Map<String, String> differences(Instant from, Instant to) {
        return pages((last, effort) -> DiffSearch.find(reader, all, from, to, last, PAGE, effort), RouteDifference::id)
                .collect(Collectors.toMap(change -> name(change.table(), change.id()), PostgresRib::origins));
    }

    /** By prefix and origin, for those that no table shows now. */
    Map<String, Instant> lastSeen() {
        return pages(
                        (last, effort) -> PrefixSearch.find(reader, all, false, last, PAGE, effort),
                        (PrefixSearch.Found pair) -> new PrefixSearch.Place(pair.prefix(), pair.origin()))
                .filter(pair -> pair.peerCount() == 0)
                .collect(Collectors.toMap(
                        pair -> pair.prefix() + " " + pair.origin(),
                        pair -> pair.lastSeen().truncatedTo(ChronoUnit.MILLIS)));
    }

    /** By table, the announcements and withdrawals that a rollup counts, and the size that it ends with. */
    Map<String, String> churn(String rollup) {
        return byTable("""
                (SELECT concat_ws(' ', coalesce(sum(announcements), 0), coalesce(sum(withdrawals), 0),
                    coalesce((array_agg(routes ORDER BY time DESC))[1], 0)) FROM %s WHERE table_id = t.id)
                """.formatted(rollup), null, text -> text);
    }

    /** @param value SQL about the table {@code t}, and perhaps the time {@code $2} */
    private <T> Map<String, T> byTable(String value, Instant at, Function<String, T> reading) {
        return map("""
                SELECT host(p.address) || ' ' || t.view, %s::text, $2::timestamptz
                FROM rib_table t JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id WHERE r.name = $1
                """.formatted(value), reading, router, at == null ? null : at.atOffset(ZoneOffset.UTC));
    }

    private <T> Map<String, T> map(String query, Function<String, T> reading, Object... parameters) {
        Map<String, T> values = new HashMap<>();
        lookUps.run(query, parameters).forEach(row -> {
            if (row.getString(1) != null) {
                values.put(row.getString(0), reading.apply(row.getString(1)));
            }
        });
        return values;
    }

    private <T, P> Stream<T> pages(BiFunction<P, Effort, Uni<Findings<T, P>>> after, Function<T, P> place) {
        Effort effort = EFFORTS.get(searches++ % EFFORTS.size());
        List<T> items = new ArrayList<>();
        P last = null;
        do {
            Findings<T, P> page = after.apply(last, effort).await().indefinitely();
            items.addAll(page.items());
            last = page.items().size() == PAGE ? place.apply(items.get(items.size() - 1)) : page.stoppedAt();
        } while (last != null);
        return items.stream();
    }

    private static String name(NamedTable table, RouteId route) {
        return table.peer() + " " + table.view() + " " + route.prefix();
    }

    private static String origins(RouteDifference change) {
        return origin(change.before()) + " " + origin(change.after());
    }

    private static Long origin(RouteVersion version) {
        return version == null ? null : version.originAsn();
    }
}
