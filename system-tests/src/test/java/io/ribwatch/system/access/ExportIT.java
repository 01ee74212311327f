package io.ribwatch.system.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpWriter;
import java.net.URLEncoder;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExportIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String NAME = "=SUM(1,2)";
    private static final String ROUTES = "/routes?router=" + URLEncoder.encode(NAME, UTF_8);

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
                    .endsWith(",other");
            assertThat(csv.size()).isEqualTo(2501);
            assertThat(csv.get(2500))
                    .contains("\"'=SUM(1,2)\"", "10.9.249.0/24", "\"[64501,64510]\"")
                    .endsWith(",");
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
}
