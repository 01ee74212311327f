package io.ribwatch.api.metrics;

import io.ribwatch.api.http.Query;
import io.ribwatch.api.known.Networks;
import io.ribwatch.api.routes.Filters;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.network.StoredPeer;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.SqlFilter;
import io.smallrye.mutiny.Uni;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;

@Path("/api/v1/network/metrics")
@Tag(name = "Routers and peers")
public final class NetworkMetricsResource {
    private static final String ROUTERS = """
            SELECT r.id, r.name, r.state,
                CASE WHEN r.state = 'up' THEN greatest(0, floor(extract(epoch FROM now() - r.since))) ELSE 0 END::bigint AS uptime,
                (SELECT count(*) FROM router_event
                 WHERE router_id = r.id AND time > now() - interval '1 hour' AND state = 'down' AND previous_state = 'up') AS flaps,
                (SELECT json_agg(t ORDER BY view, family)
                 FROM (SELECT view, family, sum(routes) AS routes FROM peer p JOIN rib_table t ON t.peer_id = p.id
                       WHERE p.router_id = r.id GROUP BY view, family) t) AS tables
            FROM chosen_routers(:filter) r
            WHERE NOT r.imported AND NOT r.outside
            ORDER BY r.id
            """;
    private static final String PEERS = """
            SELECT p.id,
                CASE WHEN p.state = 'up' THEN greatest(0, floor(extract(epoch FROM now() - p.since))) ELSE 0 END::bigint AS uptime,
                (SELECT count(*) FROM peer_event
                 WHERE peer_id = p.id AND time > now() - interval '1 hour' AND state = 'down' AND previous_state = 'up') AS flaps,
                (SELECT json_agg(t ORDER BY view, family) FROM (SELECT view, family, routes FROM rib_table WHERE peer_id = p.id) t) AS tables
            FROM peer p
            WHERE p.router_id = ANY (:routers::integer[]) AND p.state <> 'retired'
            ORDER BY p.id
            """;

    private final Networks networks;

    NetworkMetricsResource(Networks networks) {
        this.networks = networks;
    }

    @GET
    @Produces("text/plain; version=0.0.4; charset=utf-8")
    @Operation(
            summary = "Routers and peers in Prometheus's text format",
            description =
                    "State, uptime, flaps and routes, with the names, roles and tags of the network file as labels.")
    public Uni<String> getNetworkMetrics(@Context Query query) {
        Arguments chosen = SqlFilter.of(Filters.tables(query)).withoutRetired().arguments();
        return networks.query((snapshot, network) -> snapshot.rows(ROUTERS, chosen)
                .chain(routers -> {
                    Exposition metrics = new Exposition();
                    routers.forEach(router -> addRouter(metrics, router));
                    Integer[] ids = routers.stream()
                            .map(router -> router.getInteger("id"))
                            .toArray(Integer[]::new);
                    return snapshot.rows(PEERS, new Arguments().with("routers", ids))
                            .map(peers -> {
                                peers.forEach(peer -> addPeer(metrics, peer, network));
                                return metrics.toString();
                            });
                }));
    }

    private static void addRouter(Exposition metrics, Row router) {
        String labels = Exposition.labels(Map.of(
                "router",
                router.getString("name"),
                "router_id",
                router.getInteger("id").toString()));
        metrics.add(Gauge.ROUTER_UP, router.getString("state").equals("up") ? 1 : 0, labels);
        metrics.add(Gauge.ROUTER_UPTIME_SECONDS, router.getLong("uptime"), labels);
        metrics.add(Gauge.ROUTER_FLAPS, router.getLong("flaps"), labels);
        addRoutes(metrics, Gauge.ROUTER_ROUTES, router, labels);
    }

    private static void addPeer(Exposition metrics, Row peer, Network network) {
        Session session = network.session(peer.getInteger("id")).orElseThrow();
        String labels = Exposition.labels(labels(session, network));
        for (String state : List.of("up", "down", "unknown")) {
            metrics.add(
                    Gauge.PEER_STATE,
                    state.equals(session.peer().state()) ? 1 : 0,
                    labels,
                    Exposition.labels(Map.of("state", state)));
        }
        metrics.add(Gauge.PEER_UPTIME_SECONDS, peer.getLong("uptime"), labels);
        metrics.add(Gauge.PEER_FLAPS, peer.getLong("flaps"), labels);
        addRoutes(metrics, Gauge.PEER_ROUTES, peer, labels);
    }

    /** Only the ID tells all peers apart: two may have the same link-local address, and two routers the same name. */
    private static Map<String, String> labels(Session session, Network network) {
        StoredPeer peer = session.peer();
        Map<String, String> labels = new HashMap<>(session.labels());
        labels.put("router", session.router());
        labels.put("router_id", Integer.toString(peer.router().id()));
        labels.put("peer", peer.isLocRib() ? "Loc-RIB" : peer.address().toString());
        labels.put("peer_id", Integer.toString(peer.id()));
        labels.put("peer_asn", Long.toString(peer.asn()));
        labels.put("distinguisher", peer.distinguisher());
        Optional.ofNullable(network.shownRole(session)).ifPresent(role -> labels.put("role", role.toString()));
        return labels;
    }

    private static void addRoutes(Exposition metrics, Gauge gauge, Row owner, String labels) {
        for (JsonObject table : Columns.objects(owner, "tables", Function.identity())) {
            metrics.add(
                    gauge,
                    table.getLong("routes"),
                    labels,
                    Exposition.labels(Map.of("view", table.getString("view"), "family", table.getString("family"))));
        }
    }
}
