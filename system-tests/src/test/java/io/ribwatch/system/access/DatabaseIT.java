package io.ribwatch.system.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Relay;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** An API with one connection for reads, which go to a stand-in for a replica that the test can cut off. */
class DatabaseIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String WAITING =
            "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'aspa'::regclass";

    private static TestStack stack;
    private static Relay relay;
    private static Sidecar sidecar;
    private static Api api;

    @BeforeAll
    static void start() throws Exception {
        stack = TestStack.shared();
        DatabaseUrl url = stack.database().url();
        relay = new Relay(url.server().host(), url.server().port());
        sidecar = Sidecar.start(
                stack,
                "query-api",
                Map.of(
                        "RIBWATCH_API_REPLICA_URL",
                        "postgresql://127.0.0.1:" + relay.port + "/" + url.database(),
                        "RIBWATCH_API_STATEMENT_TIMEOUT",
                        "10m",
                        "QUARKUS_DATASOURCE_REACTIVE_MAX_SIZE",
                        "1"));
        api = sidecar.http();
    }

    @AfterAll
    static void stop() throws IOException {
        sidecar.close();
        relay.close();
    }

    @Test
    void anOutageBreaksADownloadAndThenHeals() throws Exception {
        try (Router router = stack.router("outage").up(PEER)) {
            router.announceMany(PEER, 64510, 2000);
            stack.api.awaitTables("outage", "198.51.100.1 in-pre ipv4-unicast syncing 2000");
        }
        try (InputStream download = Client.HTTP
                .send(
                        Client.of(api).request("GET", "/api/v1/routes?router=outage&format=csv&limit=1"),
                        HttpResponse.BodyHandlers.ofInputStream())
                .body()) {
            relay.cut();
            assertThatThrownBy(download::readAllBytes).isInstanceOf(IOException.class);
        }
        api.expect(503, "/routers");
        api.expect(503, "/routers?format=csv");
        assertThat(api.send("GET", "/q/health/ready").statusCode()).isEqualTo(503);
        Wait.until(() -> assertThat(api.metric("ribwatch_database_up")).isZero());
        assertThat(api.send("POST", "/api/v1/rpki/accept").statusCode())
                .as("a write, on the primary")
                .isEqualTo(409);

        relay.mend();
        Wait.until(() -> api.get("/routers"));
        Wait.until(() ->
                assertThat(api.send("GET", "/q/health/ready").statusCode()).isEqualTo(200));
        assertThat(sidecar.daemon().output()).doesNotContain("ERROR");
    }

    @Test
    void aQueryEndsWhenItsClientLeavesAndAFullPoolIsStillReady() throws Exception {
        try (Connection locker = stack.database().url().connect();
                Statement statement = locker.createStatement()) {
            statement.execute("BEGIN; LOCK aspa");
            long others = stack.database().number(WAITING);
            Socket client = Client.of(api).raw("127.0.0.1", "/api/v1/rpki/aspas", "localhost");
            try (client) {
                Wait.until(() -> assertThat(stack.database().number(WAITING)).isGreaterThan(others));
                assertThat(api.send("GET", "/q/health/ready").statusCode()).isEqualTo(200);
            }
            api.get("/routers");
            assertThat(api.metric("ribwatch_api_queries_cancelled")).isPositive();
        }
    }

    @Test
    void theRoleForReadsCannotChangeARouteOrSeeATokenHash() throws Exception {
        TestDatabase database = stack.database();
        for (String sql : List.of(
                "DELETE FROM route_block WHERE false",
                "UPDATE route_block SET generations = '{}' WHERE false",
                "SELECT hash FROM api_token")) {
            assertThatThrownBy(() -> database.execute("SET ROLE ribwatch_reader; " + sql))
                    .hasMessageContaining("permission denied");
        }
        database.execute("REVOKE SELECT ON aspa FROM ribwatch_reader");
        try {
            assertThat(api.expect(503, "/rpki/aspas").get("detail").asText()).contains("permission denied");
        } finally {
            database.execute("GRANT SELECT ON aspa TO ribwatch_reader");
        }
    }
}
