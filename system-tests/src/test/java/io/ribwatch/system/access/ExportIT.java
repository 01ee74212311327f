package io.ribwatch.system.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.net.Socket;
import java.net.URLEncoder;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class ExportIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String NAME = "=SUM(1,2)";
    private static final String ROUTES = "/routes?router=" + URLEncoder.encode(NAME, UTF_8);
    private static final Map<String, String> REQUIRED = Map.of(
            "/api/v1/routes/diff", "router=exported&from=-1s",
            "/api/v1/routes", "router=exported",
            "/api/v1/history", "router=exported",
            "/api/v1/prefixes", "router=exported",
            "/api/v1/rpki/what-if", "prefix=192.0.2.0/24&asn=64510");

    @Test
    void aListComesWholeAndHoldsNoFormula() throws Exception {
        TestStack stack = TestStack.shared();
        Client client = Client.of(stack.api);
        String header = client.get("/api/v1" + ROUTES + "&format=csv").body().strip();
        try (Router router = stack.router(NAME).up(PEER)) {
            router.announceMany(PEER, 64510, 2500);
            stack.api.awaitTables(URLEncoder.encode(NAME, UTF_8), "198.51.100.1 in-pre ipv4-unicast syncing 2500");

            List<String> csv = Client.of(stack.api, "Accept", "text/csv")
                    .get("/api/v1" + ROUTES)
                    .body()
                    .lines()
                    .toList();
            assertThat(csv.get(0))
                    .isEqualTo(header)
                    .contains("router,", "prefix,", "as_path,")
                    .endsWith(",peer_name,peer_role,community_names,other");
            assertThat(csv.size()).isEqualTo(2501);
            assertThat(csv.get(2500))
                    .contains("\"'=SUM(1,2)\"", "10.9.249.0/24", "\"[64501,64510]\"")
                    .endsWith(",,,{},");
            assertThat(client.get("/api/v1" + ROUTES + "&format=jsonl")
                            .body()
                            .lines()
                            .map(Api::json)
                            .toList())
                    .isEqualTo(stack.api.list(ROUTES));
        }
        assertThat(client.get("/api/v1/history?router=none&format=csv").body())
                .contains("before.med,", "after.as_path,");
        assertThat(stack.api.get(ROUTES + "&format=json&limit=1").get("items")).hasSize(1);
        assertThat(stack.api.get("/routers?format=json").has("items")).isTrue();
        assertThat(stack.api.expect(400, "/routes?format=xml").get("parameter").asText())
                .isEqualTo("format");
        assertThat(stack.api
                        .expect(400, "/routes?format=csv&prefix=x")
                        .get("parameter")
                        .asText())
                .isEqualTo("prefix");
        stack.api.expect(400, "/status?format=csv");
    }

    @Test
    void everyListOfTheDocumentCanBeExported() throws Exception {
        TestStack stack = TestStack.shared();
        Client client = Client.of(stack.api);
        try (Router router = stack.router("exported")) {
            router.up(PEER).endOfRib(PEER);
            stack.api.awaitTables("exported", "198.51.100.1 in-pre ipv4-unicast synced 0");
            JsonNode peer = stack.api.only("/peers?router=exported");
            JsonNode paths =
                    Api.json(client.get("/q/openapi?format=json").body()).get("paths");
            List<String> lists = paths.propertyStream()
                    .filter(path ->
                            path.getValue().at("/get/responses/200/content").has("text/csv"))
                    .map(path -> path.getKey()
                            .replace("peers/{id}", "peers/" + peer.get("id"))
                            .replace("routers/{id}", "routers/" + peer.get("router_id")))
                    .toList();
            assertThat(lists).hasSizeGreaterThanOrEqualTo(32);
            for (String list : lists) {
                String asked = list + "?" + REQUIRED.getOrDefault(list, "");
                HttpResponse<String> page = client.get(asked);
                HttpResponse<String> csv = client.get(asked + "&format=csv");
                assertThat(csv.statusCode())
                        .as(list)
                        .isEqualTo(page.statusCode())
                        .isIn(200, 409);
                if (csv.statusCode() == 200) {
                    assertThat(csv.body().lines().findFirst().orElseThrow())
                            .as(list)
                            .endsWith(",other");
                } else {
                    assertThat(Api.json(csv.body())).as(list).isEqualTo(Api.json(page.body()));
                }
            }
        }
    }

    @Test
    void aDownloadEndsWhenItsClientLeavesOrAsIncompleteWhenItsTokenIsRevoked() throws Exception {
        TestStack stack = TestStack.shared();
        Client client = Client.bearer(
                stack.api,
                Programs.run(Programs.ribwatch("token", "create", "downloader", "--data", stack.data))
                        .strip());
        try (Router router = stack.router("downloaded").up(PEER)) {
            // More than the sockets hold, so that the export has to wait for its client.
            router.announceMany(PEER, 64510, 15000);
            stack.api.awaitTables("downloaded", "198.51.100.1 in-pre ipv4-unicast syncing 15000");
            String routes = "/api/v1/routes?router=downloaded&format=jsonl";
            // More than may run at once, so each must give its place back.
            for (int left = 0; left < 10; left++) {
                Wait.until(() -> assertThat(client.status("GET", routes)).isEqualTo(200));
            }
            try (Socket download = client.raw("127.0.0.1", routes, "localhost")) {
                assertThat(new String(download.getInputStream().readNBytes(12), UTF_8))
                        .isEqualTo("HTTP/1.1 200");
                Programs.run(Programs.ribwatch("token", "revoke", "downloader", "--data", stack.data));
                Wait.until(() -> assertThat(client.whoami()).isEqualTo("401"));

                List<String> lines = new String(download.getInputStream().readAllBytes(), UTF_8)
                        .strip()
                        .lines()
                        .toList();
                // A body that ended properly would have a last chunk of "0".
                assertThat(lines.get(lines.size() - 1))
                        .startsWith("{\"error\":\"INCOMPLETE: The token is unknown, expired or revoked.");
            }
        }
    }
}
