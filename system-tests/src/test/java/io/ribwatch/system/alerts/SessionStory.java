package io.ribwatch.system.alerts;

import static io.ribwatch.system.alerts.AlertStack.FIRST;
import static io.ribwatch.system.alerts.AlertStack.HIJACKER;
import static io.ribwatch.system.alerts.AlertStack.OWNER;
import static io.ribwatch.system.alerts.AlertStack.SECOND;
import static io.ribwatch.system.alerts.AlertStack.prefixes;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteWriter;
import java.io.IOException;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The rules about routers, peers and tables. A near miss goes first, so it has been judged when the alert arrives. */
abstract class SessionStory {
    private final AlertStack alerts;
    private final TestStack stack;

    SessionStory(AlertStack alerts) {
        this.alerts = alerts;
        stack = alerts.stack();
    }

    @Test
    void aPeerThatWasUpIsDownUntilItIsUpAlsoThroughTheLossOfItsRouter() throws Exception {
        byte[] cease = BgpMessage.write(
                3,
                new ByteWriter()
                        .u8(6)
                        .u8(2)
                        .u8(6)
                        .bytes("repair".getBytes(UTF_8))
                        .toBytes());
        try (Router router = stack.router("down")) {
            router.down(SECOND).up(FIRST).send(FIRST.down(3, cease));
            alerts.awaitTold("router", "down", "peer", "firing peer-down 198.51.100.1");
            assertThat(alerts.summary("router", "down")).contains("198.51.100.1", "AS64501", "Cease", "repair");
        }
        alerts.awaitTold("router", "down", "peer", "firing peer-down 198.51.100.1", "firing router-down null");
        try (Router router = stack.router("down")) {
            alerts.awaitTold(
                    "router",
                    "down",
                    "peer",
                    "firing peer-down 198.51.100.1",
                    "firing router-down null",
                    "resolved router-down null");
            router.up(FIRST);
            alerts.awaitTold(
                    "router",
                    "down",
                    "peer",
                    "firing peer-down 198.51.100.1",
                    "firing router-down null",
                    "resolved router-down null",
                    "resolved peer-down 198.51.100.1");
        }
    }

    @Test
    void aPeerThatOurRouterRemovesPagesNobodyAndRetiringADownOneResolvesItsAlert() throws Exception {
        byte[] deconfigured = BgpMessage.write(BgpMessage.NOTIFICATION, new byte[] {6, 3});
        try (Router router = stack.router("removed")) {
            router.up(SECOND).send(SECOND.down(1, deconfigured)).up(FIRST).send(FIRST.down(3, deconfigured));
            alerts.awaitTold("router", "removed", "peer", "firing peer-down 198.51.100.1");

            stack.api.send(
                    "DELETE",
                    "/api/v1/peers/" + stack.api.only("/peers?router=removed").get("id"));
            alerts.awaitTold(
                    "router", "removed", "peer", "firing peer-down 198.51.100.1", "resolved peer-down 198.51.100.1");
        }
    }

    @Test
    void twoPeersOfOneAsOnOneLinkLocalAddressHaveAlertsWithLabelsOfTheirOwn() throws Exception {
        try (Router router = stack.router("twins")) {
            for (String bgpId : List.of("192.0.2.11", "192.0.2.12")) {
                BmpWriter peer = BmpWriter.peer("fe80::1", 64511).withBgpId(bgpId);
                router.up(peer).down(peer);
            }
            Wait.until(() -> assertThat(stack.api.fields("/alerts?name=peer-down&state=firing", "labels"))
                    .filteredOn(labels -> labels.contains("twins"))
                    .hasSize(2)
                    .doesNotHaveDuplicates());
        }
    }

    @Test
    void theSixthDownInAnHourIsAFlap() throws Exception {
        try (Router router = stack.router("flap")) {
            router.up(FIRST).up(SECOND);
            for (int i = 0; i < 5; i++) {
                router.down(SECOND).up(SECOND).down(FIRST).up(FIRST);
            }
            alerts.awaitRows(
                    "SELECT count(*) / 10 FROM peer_event e JOIN peer p ON p.id = peer_id JOIN router r ON r.id = router_id WHERE r.name = 'flap' AND e.state = 'down'");
            router.down(FIRST).up(FIRST);
            alerts.awaitTold("alertname", "peer-flap", "peer", "firing peer-flap 198.51.100.1");

            stack.database().execute("UPDATE peer_event SET time = time - interval '1 hour'");
            alerts.awaitTold(
                    "alertname",
                    "peer-flap",
                    "peer",
                    "firing peer-flap 198.51.100.1",
                    "resolved peer-flap 198.51.100.1");
        }
    }

    @Test
    void invalidRoutesAreOneAlertUnlessPolicyDropsThem() throws Exception {
        String[] invalid = prefixes(100, 250); // More than one step of the count takes.
        try (Router strict = stack.router("strict");
                Router lax = stack.router("lax")) {
            strict.up(FIRST)
                    .announce(FIRST.in(View.IN_POST), OWNER, "10.100.9.0/24")
                    .announce(FIRST, HIJACKER, invalid);
            stack.api.awaitTables(
                    "strict",
                    "198.51.100.1 in-pre ipv4-unicast syncing 250",
                    "198.51.100.1 in-post ipv4-unicast syncing 1");
            lax.up(FIRST).announce(FIRST, HIJACKER, invalid).endOfRib(FIRST);
            alerts.awaitTold("router", "lax", "severity", "firing rpki-invalid warning");
            assertThat(alerts.summary("router", "lax")).contains("RPKI-invalid route", "64501 64666");
            Wait.until(() -> assertThat(stack.api.fields("/alerts?name=rpki-invalid&state=firing", "summary"))
                    .anyMatch(
                            summary -> summary.contains("lax accepts 250 RPKI-invalid routes, such as 10.100.0.0/24")));

            lax.announce(FIRST, OWNER, invalid);
            alerts.awaitTold(
                    "router", "lax", "severity", "firing rpki-invalid warning", "resolved rpki-invalid warning");
            assertThat(alerts.mentions("router", "strict")).isEmpty();
        }
    }

    @Test
    void aTableThatShrinksByMoreThanAFifth() throws Exception {
        try (Router router = stack.router("count")) {
            for (BmpWriter peer : List.of(FIRST, SECOND)) {
                router.up(peer).announce(peer, OWNER, prefixes(110, 100)).endOfRib(peer);
            }
            alerts.awaitRows("SELECT count(*) / 2 FROM table_sample WHERE routes = 100");
            router.withdraw(SECOND, prefixes(110, 20)).withdraw(FIRST, prefixes(110, 21));
            stack.api.awaitTables(
                    "count",
                    "198.51.100.1 in-pre ipv4-unicast synced 79",
                    "198.51.100.2 in-pre ipv4-unicast synced 80");
            alerts.awaitTold("router", "count", "peer", "firing prefix-count 198.51.100.1");
            assertThat(alerts.summary("router", "count")).contains("from 100 to 79");

            router.announce(FIRST, OWNER, prefixes(110, 21));
            alerts.awaitTold(
                    "router",
                    "count",
                    "peer",
                    "firing prefix-count 198.51.100.1",
                    "resolved prefix-count 198.51.100.1");
        }
    }

    @Test
    void aStormIsChangesAndNotAFirstDump() throws Exception {
        try (Router router = stack.router("storm")) {
            for (BmpWriter peer : List.of(FIRST, SECOND)) {
                router.up(peer).announce(peer, OWNER, prefixes(120, 600)).endOfRib(peer);
            }
            router.announce(SECOND, 64511, prefixes(120, 499));
            alerts.awaitRows(
                    "SELECT coalesce(sum(announcements), 0)::bigint / 499 FROM churn_minute WHERE routes = 600");
            router.announce(FIRST, 64511, prefixes(120, 600));
            alerts.awaitTold("router", "storm", "peer", "firing churn-storm 198.51.100.1");

            stack.database().execute("UPDATE churn_minute SET time = time - interval '1 hour' WHERE routes = 600");
            alerts.awaitTold(
                    "router", "storm", "peer", "firing churn-storm 198.51.100.1", "resolved churn-storm 198.51.100.1");
        }
    }

    @Test
    void aReconnectAndItsDumpRaiseNothing() throws Exception {
        String[] routes = prefixes(130, 700);
        try (Router before = stack.router("again")) {
            before.up(FIRST)
                    .announce(FIRST, OWNER, routes)
                    .announce(FIRST, OWNER, "10.9.0.0/16")
                    .endOfRib(FIRST);
            alerts.awaitRows(
                    "SELECT count(*) FROM table_sample, watched_prefix WHERE routes = 701 AND watch = '10.9.0.0/16'");
            try (Router after = stack.router("again")) {
                after.up(FIRST).announce(FIRST, OWNER, prefixes(130, 10));
                Wait.until(
                        () -> assertThat(stack.api.tables("again").toString()).contains("syncing"));
                awaitRound(after, "10.8.100.0/24");
                after.announce(FIRST, OWNER, routes)
                        .announce(FIRST, OWNER, "10.9.0.0/16")
                        .endOfRib(FIRST);
                Wait.until(() ->
                        assertThat(stack.api.tables("again")).contains("198.51.100.1 in-pre ipv4-unicast synced 701"));
                awaitRound(after, "10.8.101.0/24");

                assertThat(alerts.mentions("router", "again"))
                        .allMatch(alert -> alert.at("/labels/peer").asText().equals("198.51.100.2"));
                assertThat(alerts.mentions("watch", "10.9.0.0/16")).isEmpty();
            }
        }
    }

    /** Another peer's hijack and fall show that watches and sessions have been judged since. */
    private void awaitRound(Router router, String prefix) throws IOException {
        int before = alerts.mentions("alertname", "peer-down").size();
        router.up(SECOND).announce(SECOND, HIJACKER, prefix).down(SECOND);
        alerts.awaitTold("prefix", prefix, "origin", "firing wrong-origin 64666", "resolved wrong-origin 64666");
        Wait.until(() -> assertThat(alerts.mentions("alertname", "peer-down")).hasSizeGreaterThan(before));
        router.up(SECOND);
        Wait.until(() -> assertThat(stack.database()
                        .column("SELECT id FROM alert WHERE NOT settled AND labels ->> 'router' = 'again'"))
                .isEmpty());
    }

    @Test
    void fiveHundredPeersAreOneNotificationAndSoIsTheirRouter() throws Exception {
        List<BmpWriter> peers = IntStream.range(0, 500)
                .mapToObj(i -> BmpWriter.peer("100.64." + (i / 256) + "." + (i % 256), 64501))
                .toList();
        try (Router router = stack.router("large")) {
            for (BmpWriter peer : peers) {
                router.up(peer);
            }
            alerts.whileFrozen("alerting", () -> {
                for (BmpWriter peer : peers) {
                    router.down(peer);
                }
                Wait.until(() -> assertThat(stack.api.list("/peers?router=large&state=down"))
                        .hasSize(500));
            });
            Wait.until(() -> assertThat(alerts.mentions("router", "large")).hasSize(500));
            assertThat(alerts.inbox().posts("hook", "\"large\"")).hasSize(1);
            for (BmpWriter peer : peers) {
                router.up(peer);
            }
            alerts.awaitRows("SELECT count(*) / 500 FROM alert WHERE settled AND labels ->> 'router' = 'large'");
        }
        alerts.whileFrozen("alerting", () -> {
            try (Router router = stack.router("lost")) {
                for (BmpWriter peer : peers) {
                    router.up(peer).down(peer);
                }
            }
            Wait.until(() ->
                    assertThat(stack.api.router("lost").get("state").asText()).isEqualTo("down"));
            stack.api.awaitNoLag();
        });
        alerts.awaitRows("SELECT count(*) / 500 FROM alert WHERE suppressed AND labels ->> 'router' = 'lost'");
        alerts.awaitEmptyOutbox();
        alerts.awaitTold("router", "lost", "severity", "firing router-down critical");
    }
}
