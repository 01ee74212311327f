package io.ribwatch.alerting.delivery;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.alertfile.Rule;
import io.ribwatch.alerting.alerts.Alert;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.events.Micros;
import io.vertx.core.json.JsonObject;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BodiesTest {
    private static final Instant NOW = Instant.ofEpochSecond(1_700_000_000);

    private static Notification notification(String summary, int count, boolean firing) {
        List<Alert> alerts = IntStream.range(0, count)
                .mapToObj(i -> Alert.start(
                        Condition.of(
                                Rule.PEER_DOWN,
                                "" + i,
                                Map.of("router", "edge1", "peer", "" + i),
                                summary,
                                new JsonObject()),
                        "critical",
                        Micros.of(NOW)))
                .toList();
        return Notification.of(
                "r",
                "g".repeat(500),
                alerts.stream()
                        .map(alert -> new Notification.Item(alert, alert.labels(), firing ? 0 : alert.startsAt + 1))
                        .toList(),
                100,
                "http://127.0.0.1");
    }

    @Test
    void theSignatureIsTheOneThatOpensslComputes() {
        UUID id = new UUID(0, 1);

        assertThat(Bodies.signature(id, "{\"a\":\"é\"}", "c2VjcmV0c2VjcmV0c2VjcmV0", NOW))
                .isEqualTo(Map.of(
                        "webhook-id",
                        id.toString(),
                        "webhook-timestamp",
                        "1700000000",
                        "webhook-signature",
                        "v1,5QVIAkhGIS3F6EA1Hzj272oxabjdazt4qElqqpNEHx8="));
        assertThat(Bodies.signature(id, "{}", "", NOW)).containsOnlyKeys("webhook-id", "webhook-timestamp");
    }

    @Test
    void aWebhookHasAlertmanagersMembers() {
        JsonObject body = notification("down", 150, true).body();

        assertThat(body.fieldNames())
                .containsExactlyInAnyOrder(
                        "version",
                        "groupKey",
                        "truncatedAlerts",
                        "status",
                        "receiver",
                        "groupLabels",
                        "commonLabels",
                        "commonAnnotations",
                        "externalURL",
                        "alerts");
        assertThat(body.getInteger("truncatedAlerts")).isEqualTo(50);
        assertThat(body.getJsonObject("commonLabels").fieldNames()).containsExactly("alertname", "router", "severity");
    }

    @Test
    void slackGetsARoutersWordsAsText() {
        JsonObject body = Bodies.slack(notification("<!channel> & <http://127.0.0.1|*x*>", 150, true));

        assertThat(body.getString("text"))
                .startsWith("[FIRING:150] peer-down")
                .contains("&lt;!channel&gt; &amp; &lt;http")
                .doesNotContain("<", ">")
                .endsWith("and 130 more");
        assertThat(body.getBoolean("mrkdwn")).isFalse();
    }

    @Test
    void pagerDutyIsResolvedUnderTheKeysOfItsTriggerAndWithinItsLimits() {
        JsonObject trigger = Bodies.pagerDuty(notification("😀".repeat(2000), 1, true), "key");
        String summary = trigger.getJsonObject("payload").getString("summary");

        assertThat(trigger.getString("dedup_key")).hasSizeLessThanOrEqualTo(255);
        assertThat(summary).hasSizeLessThanOrEqualTo(1024).endsWith("😀…");
        assertThat(trigger.getJsonObject("payload").getMap())
                .containsEntry("source", "edge1")
                .containsEntry("severity", "critical");
        assertThat(Bodies.pagerDuty(notification("up", 1, false), "key"))
                .isEqualTo(JsonObject.of(
                        "routing_key", "key", "dedup_key", trigger.getString("dedup_key"), "event_action", "resolve"));
    }

    @Test
    void alertmanagerKeepsAFiringAlertForTenMinutes() {
        assertThat(Bodies.alertmanager(notification("down", 1, true), NOW)
                        .getJsonObject(0)
                        .getString("endsAt"))
                .isEqualTo(NOW.plusSeconds(600).toString());
    }
}
