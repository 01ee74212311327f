package io.ribwatch.alerting.rules;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.events.Micros;
import io.ribwatch.settings.Durations;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** The rules about BGP sessions and BMP connections. */
public final class SessionRules {
    private SessionRules() {}

    public static Set<Integer> downRouters(Sql sql) {
        return sql.rows("SELECT id FROM router WHERE state = 'down'")
                .map(row -> row.getInteger(0))
                .collect(Collectors.toSet());
    }

    public static List<Condition> routerDown(Sql sql) {
        return sql.rows("SELECT " + Subjects.ROUTER
                        + ", to_micros(since) AS since, reason, collector FROM router r WHERE state = 'down'")
                .map(row -> Condition.of(
                                Rule.ROUTER_DOWN,
                                row.getInteger("router_id").toString(),
                                Subjects.router(row),
                                "Router " + row.getString("router") + " has lost its BMP connection: "
                                        + row.getString("reason"),
                                new JsonObject()
                                        .put("cause", row.getString("reason"))
                                        .put("collector", row.getString("collector")))
                        .since(row.getLong("since")))
                .toList();
    }

    /** Routers also send Peer Down for a peer that has never been up. Its first event is then that one. */
    public static List<Condition> peerDown(Sql sql) {
        return sql.rows("SELECT " + Subjects.PEER + """
                , to_micros(p.since) AS since, p.last_down
                FROM peer p JOIN router r ON r.id = p.router_id
                WHERE p.state = 'down' AND NOT r.imported AND (p.session <> '{}' OR EXISTS (SELECT FROM rib_table WHERE peer_id = p.id))
                """)
                .map(row -> Subjects.aboutPeer(
                                Rule.PEER_DOWN,
                                row,
                                "is down: " + row.getString("last_down"),
                                new JsonObject().put("cause", row.getString("last_down")))
                        .since(row.getLong("since")))
                .toList();
    }

    public static List<Condition> peerFlap(Sql sql, RuleSettings settings) {
        Duration window = settings.period("window");
        return sql.rows("SELECT " + Subjects.PEER + """
                , p.last_down, e.downs
                FROM peer p JOIN router r ON r.id = p.router_id, LATERAL (
                    SELECT count(*) AS downs FROM peer_event
                    WHERE peer_id = p.id AND time > from_micros($1) AND state = 'down' AND previous_state = 'up') e
                WHERE p.last_down_at > from_micros($1) AND p.state <> 'retired' AND NOT r.imported AND e.downs > $2
                """, Micros.now() - Micros.of(window), settings.number("downs"))
                .map(row -> Subjects.aboutPeer(
                        Rule.PEER_FLAP,
                        row,
                        "went down " + row.getLong("downs") + " times in " + Durations.format(window)
                                + "; the last time: " + row.getString("last_down"),
                        new JsonObject().put("downs", row.getLong("downs")).put("cause", row.getString("last_down"))))
                .toList();
    }
}
