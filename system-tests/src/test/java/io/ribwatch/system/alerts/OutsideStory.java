package io.ribwatch.system.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Api;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.RisLive;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The view from outside, from a mock of RIS Live. */
abstract class OutsideStory {
    private static final RisLive.Peer NORTH = new RisLive.Peer("rrc00.ripe.net", "192.0.2.1", 64496);
    private static final RisLive.Peer SOUTH = new RisLive.Peer("rrc21.ripe.net", "192.0.2.2", 64497);
    private static final String OURS = "10.60.0.0/16";
    private static final String OTHER = "10.61.0.0/16";
    private static final String ROUTES = "/routes?router=ris-live";

    private final AlertStack alerts;
    private final Api api;
    private final RisLive ris = new RisLive();

    OutsideStory(AlertStack alerts) {
        this.alerts = alerts;
        api = alerts.stack().api;
    }

    @AfterEach
    void turnOff() throws IOException {
        alerts.configure("");
        ris.close();
    }

    private void follow(String settings, String... prefixes) throws IOException {
        StringBuilder more = new StringBuilder();
        List.of(prefixes).forEach(prefix -> more.append("  - {prefix: " + prefix + ", origins: 64510}\n"));
        alerts.extend(more + "outside: {url: '" + ris.url() + "', " + settings + "}\n");
    }

    private void awaitRoutes(String... expected) {
        Wait.until(() -> assertThat(api.fields(ROUTES, "peer", "prefix", "origin_asn", "stale"))
                .containsExactlyInAnyOrder(expected));
    }

    @Test
    void aHijackThatOnlyTheInternetSees() throws Exception {
        follow("silent_after: 10s", OURS, OTHER);
        Wait.until(() -> assertThat(ris.subscriptions()).contains(OURS, OTHER, "64520$"));
        onePeerIsKeptAndHiddenAndPagesNobody();

        ris.publish(SOUTH.announce("64666", OURS));
        alerts.awaitTold("watch", OURS, "reach", "firing wrong-origin outside");

        aGapIsReportedAndEndsNothing();

        ris.publish(NORTH.withdraw(OURS));
        ris.publish(SOUTH.state("down"));
        alerts.awaitTold("watch", OURS, "reach", "firing wrong-origin outside", "resolved wrong-origin outside");

        whatIsStaleOrUnwatchedIsGivenUp();

        alerts.configure("");
        Wait.until(() -> assertThat(api.fields("/routers", "name")).doesNotContain("ris-live"));
        Wait.until(() -> assertThat(ris.subscriptions()).isEmpty());
        assertThat(api.list("/history?router=ris-live")).isNotEmpty();
        assertThat(alerts.mentions("router", "ris-live"))
                .map(alert -> Api.line(alert, "labels/alertname"))
                .isSubsetOf("wrong-origin");
    }

    private void onePeerIsKeptAndHiddenAndPagesNobody() throws Exception {
        try (Follower asked = new Follower(api, "router=ris-live");
                Follower everything = new Follower(api, "prefix=10.60.0.0/15&match=covered")) {
            ris.publish(NORTH.announce("64510", OTHER));
            asked.awaitRoutes("announce " + OTHER);
            ris.publish(NORTH.announce("64666", OURS, "10.99.0.0/16"));
            asked.awaitRoutes("announce " + OTHER, "announce " + OURS);
            assertThat(everything.of("route")).isEmpty();
        }
        awaitRoutes("192.0.2.1 " + OTHER + " 64510 false", "192.0.2.1 " + OURS + " 64666 false");
        assertThat(api.list("/history?router=ris-live")).hasSize(2);
        assertThat(Api.line(api.router("ris-live"), "outside", "state")).isEqualTo("true up");
        int peer = api.only("/peers?router=ris-live").get("id").asInt();
        assertThat(Api.line(api.get("/peers/" + peer), "distinguisher", "asn")).isEqualTo("rrc00 64496");
        assertThat(api.list("/routes?peer=" + peer)).hasSize(2);

        for (String list : List.of("/routes", "/history", "/prefixes")) {
            assertThat(api.list(list + "?prefix=" + OURS)).as(list).isEmpty();
        }
        assertThat(api.fields("/peers", "router")).doesNotContain("ris-live");
        assertThat(alerts.stack().database().column("SELECT name FROM openbmp.ribwatch_routers"))
                .doesNotContain("ris-live");
        Wait.until(() -> assertThat(api.get("/status").get("routes").asLong())
                .isEqualTo(alerts.stack().database().number("SELECT sum(routes) - 2 FROM rib_table")));
        assertThat(api.fields("/alerts", "labels/watch")).doesNotContain(OURS);
    }

    private void aGapIsReportedAndEndsNothing() {
        ris.goAway();
        Wait.until(() -> assertThat(api.get("/status").get("problems").toString())
                .contains("The view from outside has been silent", "HTTP 503"));
        Wait.until(() -> assertThat(silences()).contains("firing"));

        ris.comeBack();
        Wait.until(() -> assertThat(silences()).last().isEqualTo("resolved"));
        awaitRoutes(
                "192.0.2.1 " + OTHER + " 64510 true",
                "192.0.2.1 " + OURS + " 64666 true",
                "192.0.2.2 " + OURS + " 64666 true");
        assertThat(alerts.mentions("watch", OURS))
                .map(alert -> Api.line(alert, "status"))
                .containsOnly("firing");
    }

    private List<String> silences() {
        return alerts.mentions("cause", "outside-silent").stream()
                .map(alert -> Api.line(alert, "status"))
                .toList();
    }

    private void whatIsStaleOrUnwatchedIsGivenUp() throws IOException {
        ris.publish(NORTH.announce("64510", OURS));
        follow("keep_stale: 5s", OURS, OTHER);
        awaitRoutes("192.0.2.1 " + OURS + " 64510 false");

        follow("keep_stale: 5s", OTHER);
        awaitRoutes();
        assertThat(api.fields("/history?router=ris-live", "cause"))
                .contains(
                        "the peer went down",
                        "not announced again within 5s after a gap",
                        "the prefix is not watched any more");
    }
}
