package io.ribwatch.system.alerts;

import static io.ribwatch.system.alerts.AlertStack.FIRST;
import static io.ribwatch.system.alerts.AlertStack.HIJACKER;
import static io.ribwatch.system.alerts.AlertStack.SECRET;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

abstract class ReceiverStory {
    private final AlertStack alerts;
    private final TestStack stack;
    private final Inbox inbox;

    ReceiverStory(AlertStack alerts) {
        this.alerts = alerts;
        stack = alerts.stack();
        inbox = alerts.inbox();
    }

    private String receiver(String name, String type, String more) {
        return "{name: %s, type: %s, url: '%s'%s}".formatted(name, type, inbox.url(name), more);
    }

    @Test
    void everyKindIsToldWhileOneReceiverHangsAndOneRefuses() throws Exception {
        inbox.answer("hangs", Inbox.SILENCE);
        inbox.answer("refuses", 404);
        try (MailServer smtp = new MailServer();
                Router router = stack.router("<!channel>")) {
            alerts.configure(
                    "",
                    receiver("hangs", "webhook", ""),
                    receiver("refuses", "slack", ""),
                    receiver("chat", "slack", ""),
                    receiver("pager", "pagerduty", ", routing_key: " + SECRET),
                    "{name: mail, type: email, url: '" + smtp.url()
                            + "', tls: no, from: r@example.net, to: [gone@example.net, noc@example.net]}");
            router.up(FIRST).announce(FIRST, HIJACKER, "10.8.10.0/24").withdraw(FIRST, "10.8.10.0/24");

            Wait.until(() -> {
                assertThat(inbox.posts("chat", "10.8.10.0/24")).hasSize(2);
                assertThat(smtp.mails).anyMatch(mail -> mail.contains("Subject: [RESOLVED] wrong-origin"));
                assertThat(inbox.posts("pager", "10.8.10.0/24")).hasSize(1);
                String key = inbox.posts("pager", "10.8.10.0/24")
                        .get(0)
                        .json()
                        .get("dedup_key")
                        .asText();
                assertThat(inbox.posts("pager", key).stream()
                                .map(post -> Api.line(post.json(), "event_action", "routing_key")))
                        .containsExactly("trigger " + SECRET, "resolve " + SECRET);
                assertThat(inbox.posts("hook", "10.8.10.0/24")).hasSize(2);
            });
            assertThat(inbox.posts("hangs")).hasSize(1);
            assertThat(inbox.posts("chat", "10.8.10.0/24").get(0).body())
                    .contains("&lt;!channel&gt;")
                    .doesNotContain("<");
            assertThat(smtp.mails)
                    .anySatisfy(mail -> assertThat(mail)
                            .contains("Subject: [FIRING:1] wrong-origin", "10.8.10.0/24", "@ribwatch>")
                            .containsOnlyOnce("Message-ID"));
            assertSigned(inbox.posts("hook", "10.8.10.0/24").get(0));

            Wait.until(
                    () -> assertThat(problems()).contains("refuses fail: HTTP 404", "mail fail: the server refused 1"));
            Api service = new Api(URI.create(stack.published("alerting.url")).getPort());
            Wait.until(() -> assertThat(service.metric("ribwatch_alerting_receivers_failing"))
                    .isEqualTo(2));
            assertThat(service.send("GET", "/q/metrics").body()).doesNotContain(SECRET);
            assertNoSecret();
        } finally {
            alerts.configure("");
        }
    }

    private String problems() throws Exception {
        return stack.database().column("SELECT problems FROM alerting_state").get(0);
    }

    private void assertNoSecret() throws IOException {
        assertThat(stack.log("alerting") + stack.log("query-api") + stack.output())
                .doesNotContain(SECRET);
    }

    private static void assertSigned(Inbox.Post post) throws Exception {
        Mac mac = Mac.getInstance("HmacSHA256");
        mac.init(new SecretKeySpec("secretsecretsecret".getBytes(UTF_8), "HmacSHA256"));
        String signed = post.id() + "." + post.headers().getFirst("webhook-timestamp") + "." + post.body();
        assertThat(post.headers().getFirst("webhook-signature"))
                .isEqualTo("v1," + Base64.getEncoder().encodeToString(mac.doFinal(signed.getBytes(UTF_8))));
    }

    @Test
    void aRealAlertmanagerShowsAndResolvesAnAlert(@TempDir Path folder) throws Exception {
        Api manager = new Api(Programs.freePort());
        Path config =
                Files.writeString(folder.resolve("am.yml"), "{route: {receiver: nobody}, receivers: [{name: nobody}]}");
        List<String> command = List.of(
                Needs.program("prometheus-alertmanager"),
                "--config.file=" + config,
                "--storage.path=" + folder,
                "--web.listen-address=127.0.0.1:" + manager.port(),
                "--cluster.listen-address=");
        try (Daemon daemon = Daemon.start(command, Map.of(), folder.resolve("log"));
                Router router = stack.router("managed")) {
            daemon.await(() ->
                    assertThat(manager.send("GET", "/-/ready").statusCode()).isEqualTo(200));
            alerts.configure("", "{name: manager, type: alertmanager, url: 'http://127.0.0.1:" + manager.port() + "'}");
            String shown = "/api/v2/alerts?filter=router%3Dmanaged";

            router.up(FIRST).announce(FIRST, HIJACKER, "10.8.11.0/24");
            daemon.await(() -> assertThat(Api.line(
                            Api.json(manager.send("GET", shown).body()),
                            "0/labels/alertname",
                            "0/labels/prefix",
                            "0/status/state"))
                    .isEqualTo("wrong-origin 10.8.11.0/24 active"));
            router.withdraw(FIRST, "10.8.11.0/24");
            daemon.await(
                    () -> assertThat(manager.send("GET", shown).body().strip()).isEqualTo("[]"));
        } finally {
            alerts.configure("");
        }
    }

    @Test
    void aBadFileIsRefusedAndTheOldRulesStay() throws Exception {
        alerts.write("receivers:\n  - name: hook\n    type: webhook\n    urll: " + inbox.url("other") + "\n");
        try (Router router = stack.router("refused")) {
            Wait.until(() -> assertThat(problems()).contains("alerts.yaml: line 4", "did you mean 'url'?"));
            Programs.Result check = Programs.attempt(
                    Programs.ribwatch("check-config", alerts.folder().resolve("alerts.yaml")));
            assertThat(check.status()).isOne();
            assertThat(check.output())
                    .hasLineCount(1)
                    .contains("alerts.yaml: line 4", "did you mean 'url'?")
                    .doesNotContain(SECRET);

            router.up(FIRST).announce(FIRST, HIJACKER, "10.8.12.0/24").withdraw(FIRST, "10.8.12.0/24");
            alerts.awaitTold(
                    "prefix", "10.8.12.0/24", "origin", "firing wrong-origin 64666", "resolved wrong-origin 64666");
            assertNoSecret();
        } finally {
            alerts.configure("");
        }
        Wait.until(() -> assertThat(problems()).doesNotContain("refused"));
    }
}
