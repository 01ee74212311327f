package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.network.Network;
import io.ribwatch.network.Session;
import io.ribwatch.network.StoredPeer;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** How alerts name routers and peers. */
public final class Subjects {
    /** The columns that {@link #router(Row)} reads. */
    static final String ROUTER = "r.id AS router_id, r.name AS router, host(r.address) AS router_address";

    private Subjects() {}

    static Map<String, String> router(Row row) {
        return router(row.getString("router"), row.getString("router_address"));
    }

    public static Map<String, String> router(StoredPeer.Router router) {
        return router(router.name(), router.address().toString());
    }

    private static Map<String, String> router(String name, String address) {
        return new TreeMap<>(Map.of("router", name, "router_address", address));
    }

    /** The caller may add to them. */
    public static Map<String, String> peer(Session session) {
        StoredPeer peer = session.peer();
        Map<String, String> labels = router(peer.router());
        labels.put("peer", peer.address().toString());
        labels.put("peer_asn", Long.toString(peer.asn()));
        if (!peer.distinguisher().equals("0:0")) {
            labels.put("distinguisher", peer.distinguisher());
        }
        // Alertmanager takes alerts with equal labels for one.
        if (peer.mayHaveTwin()) {
            labels.put("peer_id", Integer.toString(peer.id()));
        }
        labels.putAll(session.labels());
        return labels;
    }

    /** Begins a sentence: "Peer North (AS64501, 198.51.100.1) of edge1" or "The Loc-RIB of edge1". */
    public static String peerName(Session session) {
        return (session.kind() == Session.Kind.LOC_RIB
                        ? session.title().replaceFirst("the", "The")
                        : "Peer " + session.title())
                + " of " + session.router();
    }

    static Condition aboutPeer(Rule rule, Session session, String predicate, JsonObject evidence) {
        return Condition.of(
                        rule,
                        Integer.toString(session.id()),
                        peer(session),
                        peerName(session) + " " + predicate,
                        evidence.put("peer_id", session.id()))
                .ofRouter(session.peer().router().id());
    }

    /**
     * Makes a condition of each row whose {@code peer_id} is a session of our own routers. A peer that is newer than the
     * network waits for the next round.
     */
    static List<Condition> ofOurPeers(
            Stream<Row> rows, Network network, BiFunction<Session, Row, Condition> condition) {
        return rows.flatMap(row -> network
                        .session(row.getInteger("peer_id"))
                        .filter(Session::isMonitored)
                        .map(session -> condition.apply(session, row))
                        .stream())
                .toList();
    }
}
