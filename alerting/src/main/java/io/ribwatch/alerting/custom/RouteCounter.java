package io.ribwatch.alerting.custom;

import io.ribwatch.alertfile.CustomRule;
import io.ribwatch.alerting.rules.TableSize;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableState;
import io.ribwatch.rib.query.NeighborFilter;
import io.ribwatch.rib.query.RouteQuery;
import io.ribwatch.rib.query.TableFilter;
import io.ribwatch.ribpostgres.read.Effort;
import io.ribwatch.ribpostgres.read.Findings;
import io.ribwatch.ribpostgres.read.RouteSearch;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.View;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;

/** Counts a custom rule's routes with the search behind {@code /routes}. */
final class RouteCounter {
    static final Duration TIMEOUT = Duration.ofSeconds(10);

    /** Longer than a search's statements may take together. */
    static final Duration PATIENCE = TIMEOUT.multipliedBy(6);

    /** How many routes are counted past the threshold, and how many are followed for their reach. */
    private static final int SAMPLE = 100;

    /** The searches are written for these settings of the planner. */
    private static final String SETTINGS = """
            SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY; SET LOCAL statement_timeout = %d;
            SET LOCAL enable_seqscan = off; SET LOCAL enable_bitmapscan = off; SET LOCAL jit = off;
            SET LOCAL max_parallel_workers_per_gather = 0; SET LOCAL plan_cache_mode = force_custom_plan
            """.formatted(TIMEOUT.toMillis());

    private static final String TABLES =
            "SELECT t.peer_id, t.view, t.family, t.state, t.routes FROM chosen_tables(:filter) chosen JOIN rib_table t USING (id)";

    /** A table that lacks the prefix has one row without a path. */
    private static final String LATER = """
            SELECT asked.place::integer, t.peer_id, t.view, v.as_path
            FROM unnest($1::integer[], $2::text[], $3::text[]) WITH ORDINALITY asked (peer_id, family, prefix, place)
                JOIN peer p ON p.id = asked.peer_id
                JOIN peer q ON q.router_id = p.router_id
                    AND (q.id = p.id OR q.type = 'loc-rib' AND (q.distinguisher = p.distinguisher OR p.type = 'global'))
                JOIN rib_table t ON t.peer_id = q.id AND t.family = asked.family AND t.view IN ('in-post', 'loc-rib')
                LEFT JOIN LATERAL (
                    SELECT (SELECT as_path FROM rib_attributes WHERE id = v.attributes) FROM rib_table_at(t.id, NULL) s, rib_routes(s.snapshot, NULL) v
                    WHERE v.prefix = asked.prefix::inet LIMIT 8) v ON true
            """;

    private RouteCounter() {}

    /** @param sql in a transaction that has run nothing yet */
    static RouteCount count(Sql sql, Network network, CustomRule rule) {
        sql.script(SETTINGS);
        if (rule.routes().attributes().rpki() != null
                && sql.one("SELECT since IS NULL FROM rpki_horizon").getBoolean(0)) {
            throw new IllegalStateException("it has the filter 'rpki', and there is no RPKI data");
        }
        RouteQuery query = rule.routes()
                .resolve(network::peerIds, network.confederation())
                .withTables(tables(rule.routes().tables(), network));
        Snapshot snapshot = new Snapshot(sql.reactive());
        List<TableSize> tables =
                snapshot
                        .rows(TABLES, SqlFilter.of(query).withoutRetired().arguments())
                        .await()
                        .atMost(PATIENCE)
                        .stream()
                        .flatMap(row -> TableSize.of(row.getDelegate(), network).stream())
                        .toList();
        int most = SAMPLE + (rule.countsWholeTables() ? 0 : (int) rule.threshold());
        Findings<RouteSearch.Found, RouteId> search = RouteSearch.find(
                        snapshot, query, null, null, most, Effort.of(TIMEOUT))
                .await()
                .atMost(PATIENCE);
        if (search.stoppedAt() != null) {
            throw new IllegalStateException(
                    "its search did not end within " + TIMEOUT.toSeconds() + " s; narrow its filter");
        }
        List<RouteSearch.Found> found = search.items();
        List<RouteCount.Route> sample = follow(sql, network, found.subList(0, Math.min(SAMPLE, found.size())));
        if (rule.countsWholeTables()) {
            return new RouteCount(
                    tables.stream().mapToLong(TableSize::routes).sum(),
                    tables.stream()
                            .filter(table -> table.state() == TableState.SYNCED)
                            .mapToLong(TableSize::routes)
                            .sum(),
                    true,
                    sample,
                    tables);
        }
        return new RouteCount(
                found.size(),
                found.stream().filter(one -> !one.route().stale()).count(),
                found.size() < most,
                sample,
                tables);
    }

    /** Imported archives and the view from outside count only for a rule that names their router or peer. */
    private static TableFilter tables(TableFilter asked, Network network) {
        NeighborFilter neighbors = asked.neighbors();
        boolean named = asked.router() != null || asked.peerId() != null;
        Set<Integer> peers = network.peerIds(neighbors.role(), neighbors.tag()).stream()
                .filter(id -> named || network.session(id).orElseThrow().isMonitored())
                .collect(Collectors.toSet());
        return asked.withNeighbors(new NeighborFilter(neighbors.asn(), neighbors.role(), neighbors.tag(), peers));
    }

    /** Only a unicast route is the same route in another view if it has the same prefix. */
    private static List<RouteCount.Route> follow(Sql sql, Network network, List<RouteSearch.Found> found) {
        Map<Integer, List<Row>> later = found.isEmpty()
                ? Map.of()
                : sql.rows(
                                LATER,
                                found.stream()
                                        .map(one -> one.table().peerId().value())
                                        .toArray(Integer[]::new),
                                found.stream()
                                        .map(one -> isUnicast(one)
                                                ? one.table().family().toString()
                                                : null)
                                        .toArray(String[]::new),
                                found.stream()
                                        .map(one -> Objects.toString(
                                                one.route().id().prefix(), null))
                                        .toArray(String[]::new))
                        .collect(Collectors.groupingBy(row -> row.getInteger("place")));
        List<RouteCount.Route> routes = new ArrayList<>();
        for (RouteSearch.Found one : found) {
            Session session = network.session(one.table().peerId().value()).orElseThrow();
            View view = one.table().view();
            AsPath path = AsPath.parse(one.route().version().asPath());
            routes.add(new RouteCount.Route(
                    session,
                    view,
                    Objects.toString(
                            one.route().id().prefix(),
                            "a route of " + one.table().family()),
                    path,
                    views(later.getOrDefault(routes.size() + 1, List.of()), network)
                            .reach(network, session, view, path)));
        }
        return routes;
    }

    private static boolean isUnicast(RouteSearch.Found found) {
        return List.of(Family.IPV4_UNICAST, Family.IPV6_UNICAST)
                .contains(found.table().family());
    }

    private static LaterViews views(List<Row> rows, Network network) {
        boolean postPolicy = false;
        List<AsPath> accepted = new ArrayList<>();
        List<List<Long>> best = new ArrayList<>();
        for (Row row : rows) {
            Optional<AsPath> path =
                    Optional.ofNullable(row.getString("as_path")).map(AsPath::parse);
            if (View.parse(row.getString("view")) == View.IN_POST) {
                postPolicy = true;
                path.ifPresent(accepted::add);
            } else {
                network.session(row.getInteger("peer_id"))
                        .flatMap(locRib -> path.map(chosen -> network.outsidePath(locRib, View.LOC_RIB, chosen)))
                        .ifPresent(best::add);
            }
        }
        return new LaterViews(postPolicy, accepted, best);
    }
}
