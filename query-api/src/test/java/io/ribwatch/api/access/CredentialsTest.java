package io.ribwatch.api.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import io.ribwatch.schema.ApiToken;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.net.http.WebSocketHandshakeException;
import java.security.GeneralSecurityException;
import java.sql.SQLException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** An API that takes tokens, an OIDC issuer's word, and that of a proxy at 127.0.0.2. */
@QuarkusTest
@TestProfile(CredentialsTest.Guarded.class)
class CredentialsTest {
    private static final String PROXY = "127.0.0.2";
    private static final String WHOAMI = "/api/v1/whoami";

    private Issuer issuer;
    private Api api;

    public static final class Guarded implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Map.of(
                    "ribwatch.access.proxy-addresses", PROXY,
                    "ribwatch.access.rate", "1",
                    "ribwatch.access.burst", "150");
        }

        @Override
        public List<TestResourceEntry> testResources() {
            return List.of(new TestResourceEntry(RunningIssuer.class));
        }
    }

    public static final class RunningIssuer implements QuarkusTestResourceLifecycleManager {
        private final Issuer issuer;

        public RunningIssuer() throws IOException, GeneralSecurityException {
            issuer = new Issuer();
        }

        @Override
        public Map<String, String> start() {
            return Map.of("ribwatch.access.oidc-issuer", issuer.url());
        }

        @Override
        public void inject(Object test) {
            ((CredentialsTest) test).issuer = issuer;
        }

        @Override
        public void stop() {
            issuer.close();
        }
    }

    @BeforeEach
    void findTheApi() {
        api = ServiceServers.http();
    }

    private static String token(String name, String role, String life) throws SQLException {
        String token = ApiToken.generate();
        ServiceServers.database()
                .execute("INSERT INTO api_token (name, role, hash, expires_at) VALUES ('%s', '%s', '%s', now() + '%s')"
                        .formatted(name, role, ApiToken.hash(token), life));
        return token;
    }

    @Test
    void everyOperationIsGuarded() throws Exception {
        Client expired = Client.bearer(api, token("brief", "viewer", "1 second"));
        String revokedToken = token("leaked", "operator", "1 day");
        Client revoked = Client.bearer(api, revokedToken);
        Client viewer = Client.bearer(api, token("reader", "viewer", "1 day"));
        assertThat(revoked.whoami()).isEqualTo("leaked operator token");
        try (Follower follower =
                new Follower(api, "router=none", socket -> socket.subprotocols("ribwatch", "bearer." + revokedToken))) {
            ServiceServers.database().execute("UPDATE api_token SET revoked_at = now() WHERE name = 'leaked'");
            Wait.until(() -> assertThat(follower.of("dropped"))
                    .map(last -> last.get("reason").asText())
                    .containsExactly("credentials"));
        }
        Wait.until(() -> assertThat(expired.whoami()).isEqualTo("401"));
        List<Client> strangers = List.of(
                Client.of(api),
                expired,
                revoked,
                Client.bearer(api, "rbw_guess"),
                Client.bearer(api, issuer.token(Map.of("exp", 1000))),
                Client.of(api, "Remote-User", "root", "Remote-Groups", "operator", "X-Forwarded-For", PROXY));

        JsonNode paths =
                Api.json(Client.of(api).get("/q/openapi?format=json").body()).get("paths");
        assertThat(paths.has("/api/v1/stream") && paths.has("/api/v1/routes")).isTrue();
        for (Map.Entry<String, JsonNode> route : paths.properties()) {
            String path = route.getKey().replaceAll("\\{\\w+}", "999999");
            for (String method : List.of("GET", "POST", "PUT", "PATCH", "DELETE")) {
                if (route.getValue().has(method.toLowerCase(Locale.ROOT))) {
                    for (Client stranger : strangers) {
                        assertThat(stranger.status(method, path))
                                .as("%s %s", method, path)
                                .isEqualTo(401);
                    }
                    assertThat(viewer.status(method, path))
                            .as("%s %s", method, path)
                            .isIn(method.equals("GET") ? List.of(200, 400, 404) : List.of(403));
                }
            }
        }
        assertThatThrownBy(() -> new Follower(api, "")).hasCauseInstanceOf(WebSocketHandshakeException.class);
        assertThat(ServiceServers.log()).contains("started in").doesNotContain(revokedToken);
    }

    @Test
    void onlyWhatHoldsNoDataIsOpen() throws Exception {
        for (String path : List.of("/q/health/live", "/q/openapi", "/q/swagger-ui/")) {
            assertThat(Client.of(api).status("GET", path)).as(path).isEqualTo(200);
        }
        for (String path : List.of(
                "/q/metrics",
                "/nothing",
                "/api/v1/routes?format=csv",
                "/q/swagger-ui/../../api/v1/routes",
                "/q/swagger-ui/%2e%2e/metrics")) {
            assertThat(Client.of(api).exchange("127.0.0.1", path, "localhost"))
                    .as(path)
                    .startsWith("HTTP/1.1 401");
        }
    }

    @Test
    void theIssuersTokensAreChecked() throws Exception {
        assertThat(Client.bearer(api, issuer.token(Map.of())).whoami()).isEqualTo("kim viewer oidc");
        Client operator = Client.bearer(api, issuer.token(Map.of("roles", List.of("operator"))));
        assertThat(operator.status("DELETE", "/api/v1/routers/999999")).isEqualTo(404);
        assertThat(operator.get("/api/v1/routers?format=csv").body()).startsWith("id,");
        assertThat(Client.bearer(api, issuer.token(Map.of("roles", List.of("sales"))))
                        .whoami())
                .isEqualTo("403");
        String unsigned = Issuer.encode("{\"alg\":\"none\"}".getBytes(UTF_8)) + "."
                + issuer.token(Map.of()).split("\\.", -1)[1] + ".";
        for (String bad : List.of(
                issuer.token(Map.of("aud", "other")),
                issuer.token(Map.of("iss", "https://other.example")),
                issuer.token(Map.of(), Issuer.newKeys()),
                unsigned,
                "nonsense")) {
            assertThat(Client.bearer(api, bad).whoami()).isEqualTo("401");
        }
    }

    @Test
    void theProxyIsBelievedButNotForAnotherSite() throws Exception {
        assertThat(Client.of(api, "Remote-User", "ana").exchange(PROXY, WHOAMI, "noc.example"))
                .contains("\"ana\"", "\"viewer\"");
        assertThat(Client.of(api, "Remote-User", "ana", "Remote-Groups", "staff, operator")
                        .exchange(PROXY, WHOAMI, "noc.example"))
                .contains("\"operator\"");
        assertThat(Client.of(api).exchange(PROXY, WHOAMI, "noc.example")).startsWith("HTTP/1.1 401");
        assertThat(Client.of(api, "Remote-User", "ana", "Upgrade", "websocket", "Origin", "https://other.example")
                        .exchange(PROXY, "/api/v1/stream", "noc.example"))
                .startsWith("HTTP/1.1 403");
    }

    @Test
    void aGreedyClientIsSlowedAlone() throws Exception {
        Client greedy = Client.bearer(api, issuer.token(Map.of("sub", "greedy")));
        HttpResponse<String> answer = greedy.get(WHOAMI);
        for (int i = 0; i < 2000 && answer.statusCode() == 200; i++) {
            answer = greedy.get(WHOAMI);
        }
        assertThat(answer.statusCode()).isEqualTo(429);
        assertThat(answer.headers().firstValueAsLong("Retry-After").orElseThrow())
                .isPositive();
        assertThat(Client.bearer(api, issuer.token(Map.of("sub", "modest"))).whoami())
                .isEqualTo("modest viewer oidc");
    }
}
