package io.ribwatch.alerting.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.Heartbeat;
import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Condition;
import io.vertx.core.json.JsonObject;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Receivers that fail, and silences that come and go meanwhile. News waits 10 seconds, and then follows after 120. */
class NotifierTest {
    private final Desk desk = new Desk("- receivers: hook");

    @Test
    void anAlertIsSentAgainWhenItsSilenceEndsThoughItsGroupWasNeverSilent() {
        assertThat(desk.holding("a", "b").heardIn(200)).containsExactly("hook [a, b]");
        desk.silences.add(Map.of("prefix", "b"));
        assertThat(desk.heardIn(200)).isEmpty();
        desk.silences.clear();
        assertThat(desk.heardIn(2)).containsExactly("hook [b, a]");
        assertThat(desk.heardIn(1000)).isEmpty();
    }

    @Test
    void withoutAWaitAnAlertLeavesInTheStepThatFoundIt() {
        desk.route("- {receivers: hook, group_wait: 0s}");
        assertThat(desk.holdingAMomentLater("a").heardIn(1)).containsExactly("hook [a]");
    }

    @Test
    void aSilenceTakesItsAlertsOutOfWhatWaitsUntilItEnds() {
        desk.answer = to -> Desk.AWAY;
        desk.holding("a", "b").heardIn(60);
        desk.silences.add(Map.of("prefix", "a"));
        desk.answer = to -> Outcome.DELIVERED;
        assertThat(desk.heardIn(600)).containsExactly("hook [b]");
        assertThat(desk.arrived.get(0).body().getJsonObject("commonLabels").getString("prefix"))
                .isEqualTo("b");
        desk.silences.clear();
        assertThat(desk.heardIn(600)).containsExactly("hook [a, b]");
    }

    @Test
    void onlyAReceiverThatMayHaveHeardOfAWithdrawnAlertHearsOfItsEnd() {
        for (Outcome failure : List.of(Desk.AWAY, Desk.UNANSWERED)) {
            desk.silences.clear();
            desk.answer = to -> failure;
            desk.holding("a").heardIn(60);
            desk.silences.add(Map.of("alertname", "wrong-origin"));
            desk.answer = to -> Outcome.DELIVERED;
            assertThat(desk.heardIn(600)).isEmpty();
            assertThat(desk.holding().heardIn(600))
                    .isEqualTo(failure.unsure() ? List.of("hook [Resolved: a]") : List.of());
            assertThat(desk.book.all()).isEmpty();
        }
    }

    @Test
    void whatIsRefusedForGoodIsSentAnewAfterARest() {
        desk.route("- {receivers: hook, group_wait: 0s, group_interval: 0s}");
        desk.answer = to -> Desk.REFUSED;
        desk.holding("a").heardIn(290);
        assertThat(desk.attempts).isOne();
        desk.answer = to -> Outcome.DELIVERED;
        assertThat(desk.heardIn(20)).containsExactly("hook [a]");

        desk.answer = to -> Desk.REFUSED;
        desk.holding().heardIn(10);
        desk.answer = to -> Outcome.DELIVERED;
        assertThat(desk.heardIn(300)).containsExactly("hook [Resolved: a]");
    }

    @Test
    void theEndOfAnAlertIsGivenUpAfterADay() {
        desk.holding("a").heardIn(20);
        desk.answer = to -> Desk.REFUSED;
        desk.holding().heardIn(25 * 3600);
        assertThat(desk.book.all()).isEmpty();
    }

    @Test
    void aReceiverThatComesBackGetsWhatWaitedAndThenThePresentWithoutReminders() {
        desk.answer = to -> Desk.AWAY;
        desk.holding("a").heardIn(4000);
        desk.holding("b").heardIn(4000);
        desk.answer = to -> Outcome.DELIVERED;
        assertThat(desk.heardIn(600)).containsExactly("hook [a]", "hook [b, Resolved: a]");
    }

    @Test
    void anAddressThatIsRefusedForNowIsRetriedAloneAndHoldsUpNoOther() {
        desk.route("- receivers: mail");
        desk.answer = to -> to.contains("b@example.net")
                ? new Outcome(
                        "SMTP 450", false, Duration.ZERO, false, Set.copyOf(to.subList(0, to.size() - 1)), Set.of())
                : Outcome.DELIVERED;
        assertThat(desk.holding("a").heardIn(200)).containsExactly("a@example.net [a]");
        assertThat(desk.holding().heardIn(200)).containsExactly("a@example.net [Resolved: a]");
        desk.answer = to -> Outcome.DELIVERED;
        assertThat(desk.heardIn(200)).containsExactly("b@example.net [a]", "b@example.net [Resolved: a]");
    }

    @Test
    void aReceiverThatTheRoutingHasDroppedHearsTheEndInItsOldGroup() {
        desk.holding("a").heardIn(20);
        desk.route("- {match: {severity: critical}, receivers: []}");
        assertThat(desk.heardIn(8000)).isEmpty();
        assertThat(desk.holding().heardIn(200)).containsExactly("hook [Resolved: a]");
        assertThat(desk.arrived)
                .extracting(sent -> sent.body().getString("groupKey"))
                .containsOnly("{}:{alertname=\"wrong-origin\", severity=\"critical\"}");
    }

    private static Condition on(String router, Rule rule, String name) {
        return Condition.of(rule, name, Map.of("router", router), name, new JsonObject());
    }

    @Test
    void groupByPutsRulesTogetherAndRoutersApart() {
        desk.route("- {receivers: hook, group_by: router}");
        desk.holding(List.of(
                on("edge1", Rule.WRONG_ORIGIN, "a"), on("edge2", Rule.BOGON, "b"), on("edge1", Rule.BOGON, "c")));
        assertThat(desk.heardIn(20)).containsExactly("hook [a, c]");
        assertThat(desk.heardIn(20)).containsExactly("hook [b]");
        assertThat(desk.arrived.get(0).title()).isEqualTo("[FIRING:2] wrong-origin and bogon");
        assertThat(desk.arrived.get(0).body().getJsonObject("groupLabels")).isEqualTo(JsonObject.of("router", "edge1"));
    }

    @Test
    void theHeartbeatGoesWithTheRoundsAndSaysWhenItFails() {
        List<CompletableFuture<Outcome>> beats = new ArrayList<>();
        Pulse pulse = new Pulse(new Heartbeat(URI.create("http://127.0.0.1/"), Duration.ofSeconds(60)), url -> {
            beats.add(new CompletableFuture<>());
            return beats.get(beats.size() - 1);
        });
        IntStream.range(1000, 1100).forEach(second -> pulse.afterRound(second * 1_000_000L));
        assertThat(beats).hasSize(1);
        beats.get(0).complete(Desk.REFUSED);
        pulse.afterRound(1100_000_000L);
        assertThat(pulse.problem()).contains("The heartbeat fails: HTTP 404.");
        beats.get(1).complete(Outcome.DELIVERED);
        pulse.afterRound(1159_000_000L);
        assertThat(beats).hasSize(2);
        assertThat(pulse.problem()).isEmpty();
        pulse.afterRound(500_000_000L);
        assertThat(beats).as("after the clock was set back").hasSize(3);
    }
}
