package io.ribwatch.system.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import java.io.IOException;
import java.sql.SQLException;
import org.junit.jupiter.api.Test;

/** Custom rules and prefix limits, whose decisions have tests of their own. Here their SQL meets real routes. */
abstract class CountStory {
    private static final BmpWriter NORTH = BmpWriter.peer("198.51.100.71", 64771);
    private static final BmpWriter ACCEPTED = NORTH.in(View.IN_POST);
    private static final String RULES = """
            peer-flap: {}
            custom:
              - {name: no-default, routes: {router: counted, prefix: 0.0.0.0/0, tag: 'site:ams', view: in-post}, fewer_than: 1}
              - {name: unwanted, routes: {router: counted, as_path: _64777$, view: in-pre}, more_than: 0}
              - {name: invalid, routes: {peer_asn: 64771, rpki: invalid}, more_than: 0}
              - {name: large, routes: {router: counted, view: in-post}, more_than: 1}\
            """;

    private final AlertStack alerts;
    private final TestStack stack;

    CountStory(AlertStack alerts) {
        this.alerts = alerts;
        stack = alerts.stack();
    }

    @Test
    void aNeighboursRoutesAreCountedAsTheyComeSpreadAndGo() throws Exception {
        network(
                "{\"neighbors\": [{\"asn\": 64771, \"name\": \"North\", \"tags\": {\"site\": \"ams\"}, \"max_prefixes\": 2}]}");
        alerts.configure(RULES);
        try (Router router = stack.router("counted")) {
            router.up(NORTH)
                    .announce(ACCEPTED, 64771, "0.0.0.0/0")
                    .endOfRib(ACCEPTED)
                    .announce(NORTH, 64777, "10.100.77.0/24")
                    .endOfRib(NORTH);
            alerts.awaitTold("alertname", "unwanted", "reach", "firing unwanted rejected");
            alerts.awaitTold("alertname", "invalid", "neighbor", "firing invalid North");

            router.announce(ACCEPTED, 64777, "10.100.77.0/24");
            alerts.awaitTold("alertname", "unwanted", "reach", "firing unwanted rejected", "firing unwanted accepted");
            assertThat(stack.api.fields("/alerts?name=unwanted", "name", "labels/reach"))
                    .containsExactly("unwanted accepted");
            alerts.awaitTold("alertname", "large", "router", "firing large counted");
            alerts.awaitTold("alertname", "prefix-limit", "tag_site", "firing prefix-limit ams");
            assertThat(alerts.mentions("alertname", "no-default")).isEmpty();

            router.withdraw(ACCEPTED, "0.0.0.0/0");
            alerts.awaitTold("alertname", "no-default", "prefix", "firing no-default 0.0.0.0/0");
            alerts.awaitTold("alertname", "large", "router", "firing large counted", "resolved large counted");
            alerts.awaitTold(
                    "alertname", "prefix-limit", "tag_site", "firing prefix-limit ams", "resolved prefix-limit ams");
            assertThat(stack.database()
                            .column("SELECT problems FROM alerting_state")
                            .get(0))
                    .doesNotContain("custom rule");

            alerts.configure("");
            alerts.awaitTold(
                    "alertname",
                    "no-default",
                    "prefix",
                    "firing no-default 0.0.0.0/0",
                    "resolved no-default 0.0.0.0/0");
            router.withdraw(NORTH, "10.100.77.0/24").withdraw(ACCEPTED, "10.100.77.0/24");
        } finally {
            network("{}");
        }
    }

    private void network(String json) throws SQLException, IOException {
        stack.database().execute("UPDATE network SET version = version + 1, document = '" + json + "'");
    }
}
