package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.alerting.alerts.Wording;
import io.ribwatch.events.Micros;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A router that dies is one page. The other routers lose their sessions with it, and those peer-downs follow from its
 * router-down, which names them.
 *
 * <p>A router may lose only its BMP connection, and a session with it is then news as ever. So the two must have ended at about
 * the same time.
 */
public final class RouterLosses {
    /** BGP's hold timer and TCP's keepalive each take minutes to find a router dead. */
    private static final Duration TOGETHER = Duration.ofMinutes(5);

    /** A router that is back gets this long for its sessions. If its loss was paged, it gets peer-down's delay, if longer. */
    private static final Duration RETURN = Duration.ofMinutes(1);

    /** Peer p is router r if it has its AS and its BGP ID. Where either ID is unknown, one of the router's addresses does instead. */
    private static final String IS_ROUTER = """
            p.state = 'down' AND p.router_id <> r.id AND NOT r.imported AND NOT r.outside AND EXISTS (
                SELECT FROM peer own
                WHERE own.router_id = r.id AND own.state <> 'retired' AND own.session ->> 'local_asn' = p.asn::text
                    AND coalesce(
                        nullif(own.session ->> 'local_bgp_id', '0.0.0.0') = nullif(host(p.bgp_id), '0.0.0.0'),
                        host(p.address) IN (host(r.address), own.session ->> 'local_address')))
            """;

    /** The peers that are down, and are themselves a router that is down or has just come back. */
    private static final String PEERS =
            "SELECT p.id AS peer_id, " + Subjects.ROUTER + """
            , r.state = 'down' AS down, to_micros(r.since) AS since
            FROM router r, peer p
            WHERE CASE r.state WHEN 'down' THEN abs(to_micros(r.since) - to_micros(p.since)) <= $1
                ELSE r.state = 'up' AND r.since > from_micros($2) END AND
            """ + IS_ROUTER + "ORDER BY r.id";

    /** For the peers that are a router which seems up: when that router was last heard, in the partition that keeps its state. */
    private static final String KNOWN_UP =
            "SELECT p.id AS peer_id, min(" + SessionRules.heard("r", "near") + """
            ) AS heard
            FROM peer p JOIN router near ON near.id = p.router_id,
                router r JOIN router_link l ON l.router_id = r.id AND l.is_primary JOIN writer_partition w USING (partition)
            WHERE r.state = 'up' AND w.heard ? r.id::text AND
            """ + IS_ROUTER + "GROUP BY p.id";

    private RouterLosses() {}

    /**
     * Marks the peer-downs that follow from a router's loss. One that has been sent, or stands for other alerts, is left as it is.
     * A router's loss can be recorded later than its sessions', so a peer-down counts only until that router was last heard.
     */
    public static List<Condition> explain(
            Sql sql, List<Condition> peersDown, Collection<Alert> alerts, AlertFile file, long now) {
        if (peersDown.isEmpty()) {
            return peersDown;
        }
        long patience =
                Math.max(Micros.of(RETURN), Micros.of(file.of(Rule.PEER_DOWN).delay()));
        // First, so that a loss that is applied between the two queries shows in one of them.
        Map<Integer, Long> knownUp = new HashMap<>();
        sql.run(KNOWN_UP).forEach(row -> knownUp.put(row.getInteger("peer_id"), row.getLong("heard")));
        Map<Integer, Row> routers = new HashMap<>();
        sql.run(PEERS, Micros.of(TOGETHER), now - patience).forEach(row -> routers.put(row.getInteger("peer_id"), row));
        Map<String, Alert> open = new HashMap<>();
        alerts.stream()
                .filter(alert -> alert.rule == Rule.PEER_DOWN && alert.endsAt == 0)
                .forEach(alert -> open.put(alert.fingerprint, alert));
        Set<Integer> causes = alerts.stream()
                .filter(alert -> alert.rule == Rule.PREFIX_LOST && alert.endsAt == 0)
                .flatMap(alert -> alert.causes.stream())
                .collect(Collectors.toSet());
        return peersDown.stream()
                .map(down ->
                        down.during(down.span().until(knownUp.getOrDefault(PeerLosses.peerOf(down), Long.MAX_VALUE))))
                .map(down -> {
                    Row router = routers.get(PeerLosses.peerOf(down));
                    Alert alert = open.get(down.fingerprint());
                    return router != null
                                    && !causes.contains(PeerLosses.peerOf(down))
                                    && (router.getBoolean("down")
                                            ? alert == null || !alert.isTold()
                                            : alert != null && stillFollows(alert, router, now))
                                    && PeerLosses.standsFor(Rule.ROUTER_DOWN, Subjects.router(router), down, file)
                            ? down.withLostRouter(router.getInteger("router_id"))
                                    .withSummary(down.summary() + ". The peer is router " + router.getString("router")
                                            + ", whose BMP connection was lost with it")
                            : down;
                })
                .toList();
    }

    /** After a loss too short to be paged, nobody knows of the session yet, so its own page must not wait long. */
    private static boolean stillFollows(Alert peerDown, Row router, long now) {
        long backAt = router.getLong("since");
        boolean wasPaged = peerDown.firedAt != 0 && peerDown.firedAt <= backAt;
        return peerDown.lostRouter() == router.getInteger("router_id")
                && (wasPaged || now - backAt < Micros.of(RETURN));
    }

    /** Adds to each router-down the routers whose peer-downs it stands for. */
    public static List<Condition> withLostSessions(List<Condition> routersDown, List<Condition> peersDown) {
        return routersDown.stream()
                .map(down -> {
                    List<String> others = peersDown.stream()
                            .filter(peer -> down.subject().equals(Integer.toString(peer.lostRouter())))
                            .map(peer -> peer.labels().getOrDefault("router", ""))
                            .sorted()
                            .toList();
                    return others.isEmpty()
                            ? down
                            : down.withSummary(down.summary() + ". BGP sessions with it are down too, on "
                                    + Wording.list(others.stream()));
                })
                .toList();
    }
}
