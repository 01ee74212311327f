package io.ribwatch.simulator.bench;

import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;

/**
 * Asks the schema {@code openbmp} what OpenBMP's dashboards ask about an AS and the top prefixes, for the last hour and the
 * peers on routers of their own. Values are literals, as Grafana sends them.
 */
record OpenBmpPanels(Jdbc sql) {
    private static final String ROLE_SETTINGS = """
            SET search_path = openbmp, public; SET timezone = 'UTC'; SET jit = off; SET random_page_cost = 1.1;
            SET statement_timeout = '2min'
            """;

    static void measure(BenchStack stack, long origin) throws IOException, SQLException {
        try (Jdbc sql = stack.database()) {
            sql.script(ROLE_SETTINGS);
            String peers = sql.text(
                    "SELECT string_agg(quote_literal(peer_hash_id::text), ', ') FROM v_peers WHERE routername ~ '^bench-[0-9]+$'");
            Instant now = Instant.now();
            String hour = "'" + now.minus(Duration.ofHours(1)) + "' AND '" + now + "'";
            OpenBmpPanels panels = new OpenBmpPanels(sql);
            panels.ofAnAs(origin, hour);
            panels.historyOfAnAs(origin, hour, peers);
            panels.tops(hour, peers);
        }
    }

    private void ofAnAs(long asn, String hour) {
        time("an AS's prefixes", """
                SELECT g.prefix, g.rpki_origin_as, irr.origin_as, max(g.timestamp)
                FROM global_ip_rib g LEFT JOIN info_route irr ON irr.prefix = g.prefix
                WHERE g.recv_origin_as = %d GROUP BY 1, 2, 3
                """.formatted(asn));
        time("an AS's prefix counts", """
                SELECT * FROM stats_ip_origins WHERE asn = %d AND interval_time BETWEEN %s
                """.formatted(asn, hour));
        time("an AS's neighbours", """
                SELECT DISTINCT a.as_path[place - 1], a.as_path[place + 1]
                FROM base_attrs a, array_position(a.as_path, %1$d::bigint) place WHERE a.as_path && '{%1$d}'
                """.formatted(asn));
    }

    private void historyOfAnAs(long asn, String hour, String peers) {
        time("an AS's changes by peer", """
                SELECT c.interval_time, p.peername, sum(c.updates), sum(c.withdraws)
                FROM v_peers p JOIN stats_chg_byasn c ON c.peer_hash_id = p.peer_hash_id
                WHERE c.origin_as = %d AND c.interval_time BETWEEN %s AND c.peer_hash_id IN (%s)
                GROUP BY 1, 2 ORDER BY 1
                """.formatted(asn, hour, peers));
        time("an AS's history", """
                SELECT h.prefix, h.event, h.lastmodified, h.routername, h.peername, h.as_path, h.nh, h.communities
                FROM v_ip_routes_history h
                WHERE h.origin_as = %d AND h.lastmodified BETWEEN %s AND h.peer_hash_id IN (%s)
                ORDER BY h.lastmodified DESC, h.id DESC LIMIT 1000
                """.formatted(asn, hour, peers));
    }

    private void tops(String hour, String peers) {
        time("top ASes", """
                WITH busiest AS (
                    SELECT origin_as, sum(updates) AS changes FROM stats_chg_byasn
                    WHERE interval_time BETWEEN %s AND peer_hash_id IN (%s) GROUP BY 1 ORDER BY 2 DESC LIMIT 20)
                SELECT b.origin_as, b.changes, n.as_name FROM busiest b LEFT JOIN info_asn n ON n.asn = b.origin_as
                """.formatted(hour, peers));
        time("top prefixes", """
                WITH busiest AS (
                    SELECT prefix, sum(updates) AS changes FROM stats_chg_byprefix
                    WHERE interval_time BETWEEN %s AND peer_hash_id IN (%s) GROUP BY 1 ORDER BY 2 DESC LIMIT 60)
                SELECT b.prefix, b.changes, g.recv_origin_as, g.irr_descr, n.as_name
                FROM busiest b JOIN global_ip_rib g ON g.prefix = b.prefix LEFT JOIN info_asn n ON n.asn = g.recv_origin_as
                """.formatted(hour, peers));
    }

    private void time(String panel, String query) {
        Question.time(
                "  OpenBMP: " + panel,
                () -> new Question.Answer(sql.texts(query).size(), false));
    }
}
