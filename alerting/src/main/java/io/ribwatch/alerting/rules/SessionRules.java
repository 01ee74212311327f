package io.ribwatch.alerting.rules;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alertfile.RuleSettings;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.events.Micros;
import io.ribwatch.network.Network;
import io.ribwatch.settings.Durations;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonObject;
import io.vertx.sqlclient.Row;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The rules about BGP sessions and BMP connections. */
public final class SessionRules {
    private SessionRules() {}

    public static Set<Integer> downRouters(Sql sql) {
        return sql.rows("SELECT id FROM router WHERE state = 'down'")
                .map(row -> row.getInteger(0))
                .collect(Collectors.toSet());
    }

    /**
     * A router is known to be down only as far as the writer has applied the partition that keeps its state. The heartbeats of
     * up to 20 other routers show how far that is.
     */
    public static List<Condition> routerDown(Sql sql) {
        return sql.rows("SELECT " + Subjects.ROUTER + ", (SELECT max(" + heard("other", "r") + """
                    ) FROM router_link l JOIN writer_partition w USING (partition), (
                        SELECT id, collector FROM router WHERE state = 'up' AND NOT imported AND NOT outside ORDER BY id LIMIT 20) other
                    WHERE l.router_id = r.id AND l.is_primary) AS heard,
                    to_micros(since) AS since, reason, collector
                FROM router r WHERE state = 'down' AND NOT outside
                """)
                .map(row -> Condition.of(
                                Rule.ROUTER_DOWN,
                                row.getInteger("router_id").toString(),
                                Subjects.router(row),
                                "Router " + row.getString("router") + " has lost its BMP connection: "
                                        + row.getString("reason"),
                                new JsonObject()
                                        .put("cause", row.getString("reason"))
                                        .put("collector", row.getString("collector")))
                        .during(span(row)))
                .toList();
    }

    /**
     * Routers also send Peer Down for a peer that has never been up, which raises nothing.
     *
     * <p>A Peer Up may be waiting for the writer, so a peer is known to be down only until its router was last heard in its
     * partition.
     */
    public static List<Condition> peerDown(Sql sql, Network network) {
        Stream<Row> rows = sql.rows("""
                SELECT p.id AS peer_id, to_micros(p.since) AS since, p.last_down, (
                    SELECT (w.heard ->> r.id::text)::bigint FROM writer_partition w, router r
                    WHERE w.partition = p.partition AND r.id = p.router_id AND r.state = 'up') AS heard
                FROM peer p
                WHERE p.state = 'down' AND (p.session <> '{}' OR EXISTS (SELECT FROM rib_table WHERE peer_id = p.id))
                """);
        return Subjects.ofOurPeers(
                rows,
                network,
                (session, row) -> Subjects.aboutPeer(
                                Rule.PEER_DOWN,
                                session,
                                "is down: " + row.getString("last_down"),
                                new JsonObject().put("cause", row.getString("last_down")))
                        .during(span(row)));
    }

    /** SQL for when partition w last heard a router. It allows for a clock that is further behind than another router's. */
    static String heard(String router, String comparedWith) {
        String behind =
                "coalesce((SELECT -ahead_micros FROM collector_clock WHERE collector = %s.collector AND ahead_micros < 0), 0)";
        return "(w.heard ->> " + router + ".id::text)::bigint + greatest(0, " + behind.formatted(router) + " - "
                + behind.formatted(comparedWith) + ")";
    }

    /** With no router connected, nothing tells how far the writer is, and nothing is waited for. */
    private static Condition.Span span(Row row) {
        return new Condition.Span(row.getLong("since"), requireNonNullElse(row.getLong("heard"), Long.MAX_VALUE));
    }

    public static List<Condition> peerFlap(Sql sql, Network network, RuleSettings settings) {
        Duration window = settings.period("window");
        Stream<Row> rows = sql.rows("""
                SELECT p.id AS peer_id, p.last_down, e.downs
                FROM peer p, LATERAL (
                    SELECT count(*) AS downs FROM peer_event
                    WHERE peer_id = p.id AND time > from_micros($1) AND state = 'down' AND previous_state = 'up') e
                WHERE p.last_down_at > from_micros($1) AND p.state <> 'retired' AND e.downs > $2
                """, Micros.now() - Micros.of(window), settings.number("downs"));
        return Subjects.ofOurPeers(
                rows,
                network,
                (session, row) -> Subjects.aboutPeer(
                        Rule.PEER_FLAP,
                        session,
                        "went down " + row.getLong("downs") + " times in " + Durations.format(window)
                                + "; the last time: " + row.getString("last_down"),
                        new JsonObject().put("downs", row.getLong("downs")).put("cause", row.getString("last_down"))));
    }
}
