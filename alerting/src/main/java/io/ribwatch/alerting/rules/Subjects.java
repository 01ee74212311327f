package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.util.Map;
import java.util.TreeMap;

/** How alerts name routers and peers, from the columns that these queries select. */
final class Subjects {
    static final String ROUTER = "r.id AS router_id, r.name AS router, host(r.address) AS router_address";
    static final String PEER = ROUTER
            + ", p.id AS peer_id, host(p.address) AS peer, p.asn, p.distinguisher, p.speaker, p.distinguisher_bytes";
    /** A distinguisher of type 2 with a small AS, which prints like one of type 0. */
    private static final String PRINTS_ALIKE = "00020000";

    private Subjects() {}

    static Map<String, String> router(Row row) {
        return new TreeMap<>(
                Map.of("router", row.getString("router"), "router_address", row.getString("router_address")));
    }

    static Map<String, String> peer(Row row) {
        Map<String, String> labels = router(row);
        labels.put("peer", row.getString("peer"));
        labels.put("peer_asn", row.getLong("asn").toString());
        if (!row.getString("distinguisher").equals("0:0")) {
            labels.put("distinguisher", row.getString("distinguisher"));
        }
        // Alertmanager takes alerts with equal labels for one.
        if (!row.getString("speaker").isEmpty()
                || row.getString("distinguisher_bytes").startsWith(PRINTS_ALIKE)) {
            labels.put("peer_id", row.getInteger("peer_id").toString());
        }
        return labels;
    }

    static String peerName(Row row) {
        return "Peer " + row.getString("peer") + " (AS" + row.getLong("asn") + ") of " + row.getString("router");
    }

    static Condition aboutPeer(Rule rule, Row row, String predicate, JsonObject evidence) {
        return Condition.of(
                        rule,
                        row.getInteger("peer_id").toString(),
                        peer(row),
                        peerName(row) + " " + predicate,
                        evidence.put("peer_id", row.getInteger("peer_id")))
                .ofRouter(row.getInteger("router_id"));
    }
}
