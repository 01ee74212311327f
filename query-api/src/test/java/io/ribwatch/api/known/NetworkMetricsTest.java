package io.ribwatch.api.known;

import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.junit.QuarkusTest;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.ServiceServers;
import java.net.http.HttpResponse;
import java.sql.SQLException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@QuarkusTest
class NetworkMetricsTest {
    private Api api;
    private StoredRib rib;
    private long edge;
    private long north;

    @AfterEach
    void clear() throws SQLException {
        rib.close();
    }

    @BeforeEach
    void store() throws SQLException {
        api = ServiceServers.http();
        rib = new StoredRib();
        edge = rib.router("ed\"ge\\\n");
        north = rib.peer(edge, "fe80::1", 64501, 64500);
        rib.route(north, "203.0.113.0/24", "64501", "");
        rib.route(north, "192.0.2.0/24", "64501", "");
        rib.route(rib.peer(edge, "fe80::1", 64501, 64500), "203.0.113.0/24", "64501", "");
        rib.route(rib.peer(edge, "0.0.0.0", 64500, 64500), "203.0.113.0/24", "64501", "");
        rib.apply("neighbors: [{asn: 64501, name: Nörth, role: provider, tags: {site: ams}}]");
    }

    private String scrape(String query) {
        HttpResponse<String> answer = api.send(api.request("/api/v1/network/metrics" + query)
                .header(
                        "Accept",
                        "application/openmetrics-text;version=1.0.0,text/plain;version=0.0.4;q=0.5,*/*;q=0.1"));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
        assertThat(answer.headers().firstValue("Content-Type").orElseThrow())
                .startsWith("text/plain")
                .contains("0.0.4");
        return answer.body();
    }

    /** The values of a metric's samples that have all of these in their labels. */
    private List<Long> values(String metric, String... labels) {
        return scrape("?router=" + edge)
                .lines()
                .filter(line -> line.startsWith("ribwatch_network_" + metric + "{")
                        && Stream.of(labels).allMatch(line::contains))
                .map(line -> Long.valueOf(line.substring(line.lastIndexOf(' ') + 1)))
                .toList();
    }

    @Test
    void seriesAreLabelledEscapedAndDistinct() {
        String text = scrape("");
        assertThat(text.lines())
                .contains(
                        ("ribwatch_network_peer_routes{distinguisher=\"0:0\",neighbor=\"Nörth\",peer=\"fe80::1\",peer_asn=\"64501\",peer_id=\"%d\","
                                        + "role=\"provider\",router=\"ed\\\"ge\\\\\\n\",router_id=\"%d\",tag_site=\"ams\",family=\"ipv4-unicast\",view=\"in-pre\"} 2")
                                .formatted(north, edge));
        assertThat(text.lines().map(line -> line.substring(0, line.lastIndexOf(' '))))
                .doesNotHaveDuplicates();
        assertThat(text).doesNotContain("0.0.0.0");
        assertThat(values("peer_routes", "peer=\"Loc-RIB\"")).containsExactly(1L);
        assertThat(values("router_routes", "in-pre")).containsExactly(3L);
    }

    @Test
    void stateUptimeAndFlapsFollowTheEvents() throws SQLException {
        String peer = "peer_id=\"" + north + '"';
        assertThat(values("peer_uptime_seconds", peer).get(0)).isBetween(7200L, 86_399L);
        assertThat(values("router_uptime_seconds").get(0)).isGreaterThanOrEqualTo(23 * 3600L);
        assertThat(values("peer_state", peer)).containsExactly(1L, 0L, 0L);
        rib.execute("""
                UPDATE peer SET state = 'unknown' WHERE id = %1$d;
                UPDATE router SET state = 'down' WHERE id = %2$d;
                INSERT INTO peer_event VALUES (now() - interval '2 hours', %1$d, 'down', 'up'), (now(), %1$d, 'down', 'up'),
                    (now(), %1$d, 'up', 'down'), (now(), %1$d, 'unknown', 'up');
                INSERT INTO router_event VALUES (now(), %2$d, 'down', 'up', NULL, 'test')
                """, north, edge);
        assertThat(values("peer_state", peer)).containsExactly(0L, 0L, 1L);
        assertThat(values("peer_uptime_seconds", peer)).containsExactly(0L);
        assertThat(values("peer_flaps")).containsExactly(1L, 0L, 0L);
        assertThat(values("router_up")).containsExactly(0L);
        assertThat(values("router_flaps")).containsExactly(1L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"imported = true", "outside = true", "state = 'retired'"})
    void onlyOurRoutersAreListed(String change) throws SQLException {
        rib.execute("UPDATE router SET %s WHERE id = %d", change, edge);
        assertThat(scrape("?router=" + edge)).isEmpty();
    }
}
