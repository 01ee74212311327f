package io.ribwatch.system.alerts;

import static io.ribwatch.system.alerts.AlertStack.CUSTOMER;
import static io.ribwatch.system.alerts.AlertStack.FIRST;
import static io.ribwatch.system.alerts.AlertStack.HIJACKER;
import static io.ribwatch.system.alerts.AlertStack.OWNER;
import static io.ribwatch.system.alerts.AlertStack.SECOND;
import static io.ribwatch.system.alerts.AlertStack.roas;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;

/** The rules about watched prefixes. Each story has a near miss beside its offence. */
abstract class WatchStory {
    private final AlertStack alerts;
    private Router router;

    WatchStory(AlertStack alerts) {
        this.alerts = alerts;
    }

    @BeforeEach
    void connect(TestInfo test) throws IOException {
        router = alerts.stack()
                .router(test.getTestMethod().orElseThrow().getName())
                .up(FIRST)
                .up(SECOND)
                .up(CUSTOMER);
    }

    @AfterEach
    void disconnect() throws IOException {
        router.close();
    }

    private void fires(String watch, String shown, String alert) {
        alerts.awaitTold("watch", watch, shown, "firing " + alert);
    }

    private void resolves(String watch, String shown, String alert) {
        alerts.awaitTold("watch", watch, shown, "firing " + alert, "resolved " + alert);
    }

    @Test
    void wrongOrigin() throws Exception {
        router.announce(FIRST, 64511, "10.1.0.0/16")
                .announce(FIRST, HIJACKER, "10.0.0.0/15")
                .announce(SECOND, HIJACKER, "10.1.0.0/16");
        fires("10.1.0.0/16", "origin", "wrong-origin 64666");
        JsonNode alert = alerts.mentions("watch", "10.1.0.0/16").get(0);
        assertThat(Api.line(
                        alert,
                        "labels/severity",
                        "labels/router",
                        "labels/peer",
                        "labels/prefix",
                        "annotations/as_path"))
                .isEqualTo("critical wrongOrigin 198.51.100.2 10.1.0.0/16 64502 64666");

        router.announce(SECOND, OWNER, "10.1.0.0/16");
        resolves("10.1.0.0/16", "origin", "wrong-origin 64666");
    }

    @Test
    void moreSpecific() throws Exception {
        router.announce(FIRST, OWNER, "10.2.0.0/20").announce(FIRST, OWNER, "10.2.0.0/21");
        fires("10.2.0.0/16", "prefix", "more-specific 10.2.0.0/21");
        router.withdraw(FIRST, "10.2.0.0/21");
        resolves("10.2.0.0/16", "prefix", "more-specific 10.2.0.0/21");
    }

    @Test
    void unexpectedUpstream() throws Exception {
        router.send(FIRST.monitor(UpdateWriter.path(64501, OWNER, OWNER)
                        .announce("192.0.2.1", "10.3.0.0/16")
                        .toBytes()))
                .announce(SECOND, OWNER, "10.3.0.0/16");
        fires("10.3.0.0/16", "upstream", "unexpected-upstream 64502");
        router.withdraw(SECOND, "10.3.0.0/16");
        resolves("10.3.0.0/16", "upstream", "unexpected-upstream 64502");
    }

    @Test
    void prefixLost() throws Exception {
        router.announce(FIRST, OWNER, "10.4.0.0/16").announce(SECOND, OWNER, "10.4.0.0/16");
        alerts.awaitRows("SELECT count(*) FROM watched_prefix WHERE watch = '10.4.0.0/16' AND seen_by = 2");
        assertThat(alerts.mentions("watch", "10.4.0.0/16")).isEmpty();
        router.down(SECOND);
        fires("10.4.0.0/16", "prefix", "prefix-lost 10.4.0.0/16");
        router.up(SECOND).announce(SECOND, OWNER, "10.4.0.0/16");
        resolves("10.4.0.0/16", "prefix", "prefix-lost 10.4.0.0/16");
    }

    @Test
    void ownRouteInvalid() throws Exception {
        router.announce(FIRST, OWNER, "10.5.0.0/20", "10.5.0.0/21");
        fires("10.5.0.0/16", "prefix", "own-route-invalid 10.5.0.0/21");
        router.withdraw(FIRST, "10.5.0.0/21");
        resolves("10.5.0.0/16", "prefix", "own-route-invalid 10.5.0.0/21");
    }

    @Test
    void roaChanged() throws Exception {
        roas("10.6.1.0/24 24 64666", "10.200.0.0/16 16 64510")
                .write(alerts.folder().resolve("vrps.json"));
        alerts.awaitTold("alertname", "roa-changed", "watch", "firing roa-changed 10.6.0.0/16");
        assertThat(alerts.summary("watch", "10.6.0.0/16")).endsWith("changed: added 10.6.1.0/24-24 AS64666");

        alerts.configure("roa-changed: {window: 1s}");
        alerts.awaitTold(
                "alertname",
                "roa-changed",
                "watch",
                "firing roa-changed 10.6.0.0/16",
                "resolved roa-changed 10.6.0.0/16");

        alerts.configure("");
        roas("10.6.1.0/24 24 64666", "10.200.0.0/16 16 64510", "10.6.2.0/24 24 64666")
                .write(alerts.folder().resolve("vrps.json"));
        Wait.until(() -> assertThat(alerts.inbox().posts("hook", "10.6.2.0/24")).isNotEmpty());
        assertThat(alerts.inbox().posts("hook", "10.6.1.0/24")).hasSize(2);
    }

    @Test
    void routeLeak() throws Exception {
        BmpWriter provider = BmpWriter.peer("198.51.100.4", 64611);
        router.up(provider).announce(provider, 64610, "10.7.0.0/16").announce(CUSTOMER, 64610, "10.7.0.0/16");
        fires("10.7.0.0/16", "upstream", "route-leak 64601");
        alerts.awaitRows("SELECT count(*) FROM watched_prefix WHERE watch = '10.7.0.0/16' AND seen_by = 2");
        router.withdraw(CUSTOMER, "10.7.0.0/16");
        resolves("10.7.0.0/16", "upstream", "route-leak 64601");
    }

    @Test
    void ourOwnAsInFrontOfAPathIsNotTheOutside() throws Exception {
        BmpWriter withoutPeerUp = BmpWriter.peer("198.51.100.5", Router.LOCAL_ASN);
        router.send(withoutPeerUp.monitor(UpdateWriter.path(Router.LOCAL_ASN)
                        .announce("192.0.2.1", "10.8.201.0/25")
                        .toBytes()))
                .send(withoutPeerUp.monitor(UpdateWriter.path(Router.LOCAL_ASN, HIJACKER)
                        .announce("192.0.2.1", "10.8.202.0/25")
                        .toBytes()));
        alerts.awaitTold("prefix", "10.8.202.0/25", "origin", "firing more-specific 64666");
        router.withdraw(withoutPeerUp, "10.8.202.0/25");
        alerts.awaitTold(
                "prefix", "10.8.202.0/25", "origin", "firing more-specific 64666", "resolved more-specific 64666");
        assertThat(alerts.mentions("prefix", "10.8.201.0/25")).isEmpty();
    }

    @Test
    void aWatchedAsHasItsPrefixesLearned() throws Exception {
        router.announce(FIRST, 64520, "10.20.0.0/16");
        alerts.awaitRows("SELECT count(*) FROM watched_prefix WHERE watch = 'AS64520'");
        router.announce(FIRST, 64520, "10.20.1.0/24").announce(FIRST, HIJACKER, "10.20.2.0/24");
        fires("AS64520", "prefix", "more-specific 10.20.2.0/24");
        router.withdraw(FIRST, "10.20.2.0/24");
        resolves("AS64520", "prefix", "more-specific 10.20.2.0/24");
    }

    @Test
    void aHijackThatIsGoneBeforeAnybodyLooksIsStillReported() throws Exception {
        alerts.whileFrozen("alerting", () -> {
            router.endOfRib(FIRST)
                    .announce(FIRST, HIJACKER, "10.8.200.0/24", "10.8.1.0/24")
                    .withdraw(FIRST, "10.8.1.0/24");
            Wait.until(() -> assertThat(alerts.stack().api.list("/history?prefix=10.8.1.0/24"))
                    .hasSize(2));
        });
        alerts.awaitTold("prefix", "10.8.1.0/24", "origin", "firing wrong-origin 64666", "resolved wrong-origin 64666");
        assertThat(alerts.mentions("prefix", "10.8.1.0/24").get(0).get("status").asText())
                .isEqualTo("firing");
        assertThat(alerts.mentions("prefix", "10.8.200.0/24"))
                .as("the nearest entry governs")
                .isEmpty();
    }
}
