package io.ribwatch.system.ui;

import static io.ribwatch.system.ui.Browser.card;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** The UI with routers that the test plays. */
@Tag("browser")
class PagesIT {
    private static final String MARKUP = "<img src=x onerror=alert(1)>";

    private static TestStack stack;

    @BeforeAll
    static void start() throws Exception {
        stack = TestStack.shared();
    }

    @Test
    void theLiveFeedFiltersAndPauses() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.91", 64591);
        try (Router router = stack.router("ui-live");
                Browser browser = new Browser(stack.api)) {
            router.up(peer).announce(peer, 64510, "10.91.0.0/24").endOfRib(peer);
            stack.api.awaitTables("ui-live", "198.51.100.91 in-pre ipv4-unicast synced 1");
            browser.open("/live?router=ui-live&prefix=10.91.0.0/16&match=covered")
                    .awaitText(card("Changes"), "Waiting for a change");
            router.announce(peer, 64510, "10.92.0.0/24").announce(peer, 64510, "10.91.1.0/24");
            browser.awaitText(card("Changes"), "announce", "10.91.1.0/24");

            browser.press("Pause");
            router.withdraw(peer, "10.91.0.0/24");
            browser.awaitText(card("Changes"), "1 change since");
            assertThat(browser.text(card("Changes"))).doesNotContain("withdraw", "10.92.0.0/24");
            browser.press("Resume");
            browser.awaitText(card("Changes"), "withdraw", "10.91.0.0/24");
        }
    }

    @Test
    void aRetiredPeersPageShowsWhyItWent() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.92", 64592);
        try (Router router = stack.router("ui-retired");
                Browser browser = new Browser(stack.api)) {
            router.up(peer).endOfRib(peer);
            stack.api.awaitTables("ui-retired", "198.51.100.92 in-pre ipv4-unicast synced 0");
            String id = stack.api.only("/peers?router=ui-retired").get("id").asText();
            router.send(peer.down(5, new byte[0]));
            Wait.until(
                    () -> assertThat(stack.api.list("/peers?router=ui-retired")).isEmpty());

            browser.open("/peers/" + id).awaitText(card("Timeline"), "retired", "the peer is no longer monitored");
        }
    }

    @Test
    void markupInARoutersNameStaysText() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.91", 64591);
        try (Router router = stack.router(MARKUP);
                Browser browser = new Browser(stack.api)) {
            router.up(peer).announce(peer, 64593, "10.93.0.0/24").endOfRib(peer);
            Wait.until(() ->
                    assertThat(stack.api.list("/routes?prefix=10.93.0.0/24")).hasSize(1));
            String id = stack.api.router(MARKUP).get("id").asText();
            String peerId = stack.api.only("/peers?router=" + id).get("id").asText();

            browser.open("/live?router=" + id).awaitText(card("Changes"), "Waiting for a change");
            router.announce(peer, 64593, "10.93.1.0/24");
            showsAsText(browser);
            browser.search(MARKUP);
            browser.awaitText("main h1", MARKUP);
            for (String path : List.of(
                    "/routers?find=img",
                    "/routers/" + id,
                    "/peers?router=" + id,
                    "/peers/" + peerId,
                    "/routes?prefix=10.93.1.0/24",
                    "/routes?origin=64593",
                    "/churn?router=" + id)) {
                showsAsText(browser.open(path));
            }

            router.down(peer);
            List<String> alerts = new ArrayList<>();
            Wait.until(() -> {
                stack.api.list("/alerts?name=peer-down").stream()
                        .filter(alert -> alert.at("/labels/router").asText().equals(MARKUP))
                        .forEach(alert -> alerts.add(alert.get("id").asText()));
                assertThat(alerts).isNotEmpty();
            });
            showsAsText(browser.open("/alerts/" + alerts.get(0)));
        }
    }

    private static void showsAsText(Browser browser) {
        browser.awaitText("main", MARKUP);
        browser.awaitLoaded();
        assertThat(browser.count("main img")).as(browser.path()).isZero();
    }

    @Test
    void aTokenOrAProxySignsIn() throws Exception {
        String token = Programs.run(Programs.ribwatch("token", "create", "night-shift", "--data", stack.data))
                .strip();
        try (Sidecar guarded =
                        Sidecar.start(stack, "query-api", Map.of("RIBWATCH_ACCESS_PROXY_ADDRESSES", "127.0.0.1"));
                Browser browser = new Browser(guarded.http()).open("/peers")) {
            browser.type("[name=token]", "rbw_wrong");
            browser.press("Sign in");
            browser.awaitText(card("Sign in"), "unknown, expired or revoked");
            browser.type("[name=token]", token);
            browser.press("Sign in");
            browser.awaitText(".account", "night-shift (viewer)");
            browser.awaitText("main h1", "Peers");
            browser.open("/routers").awaitLoaded();
            browser.press("Sign out");
            browser.awaitText(card("Sign in"), "Token");

            browser.addHeaders(Map.of("Remote-User", "on-call", "Remote-Groups", "operator"));
            browser.open("/").awaitText(".account", "on-call (operator)");
        }
    }

    @Test
    void theFilesComeUnderAStrictPolicy() {
        assertThat(stack.api
                        .send("GET", "/")
                        .headers()
                        .firstValue("Content-Security-Policy")
                        .orElseThrow())
                .contains("default-src 'none'", "script-src 'self';")
                .doesNotContain("unsafe");
        assertThat(stack.api.send("GET", "/assets/licenses.txt").body())
                .contains("== preact", "== uplot", "== d3-force");
        assertThat(stack.api.send("GET", "/assets/other.js").statusCode()).isEqualTo(404);
    }
}
