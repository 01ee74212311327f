package io.ribwatch.system;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import java.io.IOException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RoutesIT {
    private static final BmpWriter TRANSIT = BmpWriter.peer("198.51.100.1", 64501);
    private static final BmpWriter PARTNER = BmpWriter.peer("2001:db8::2", 64502);
    private static final String ROUTES = "/routes?router=lookup";
    private static TestStack stack;
    private static Router router;

    @BeforeAll
    static void reportTwoPeers() throws Exception {
        stack = TestStack.shared();
        router = stack.router("lookup")
                .up(TRANSIT)
                .announce(TRANSIT, 64510, "0.0.0.0/0", "10.0.0.0/8", "10.1.0.0/16", "10.1.2.0/24", "11.0.0.0/8")
                .announce(TRANSIT.in(View.IN_POST), 64510, "10.0.0.0/8")
                .endOfRib(TRANSIT)
                .up(PARTNER)
                .announce(PARTNER, 64511, "10.1.0.0/16")
                .announce(PARTNER, 64511, "2001:db8::/32", "2001:db8:1::/48");
        stack.api.awaitTables(
                "lookup",
                "198.51.100.1 in-pre ipv4-unicast synced 5",
                "198.51.100.1 in-post ipv4-unicast syncing 1",
                "2001:db8::2 in-pre ipv4-unicast syncing 1",
                "2001:db8::2 in-pre ipv6-unicast syncing 2");
    }

    @AfterAll
    static void disconnect() throws IOException {
        router.close();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            prefix=10.1.0.0/16                                         | 10.1.0.0/16 10.1.0.0/16
            prefix=10.1.0.0/17                                         |
            prefix=10.1.2.3                                            | 10.1.2.0/24 10.0.0.0/8 10.1.0.0/16
            prefix=10.1.0.0/17&match=longest&view=in-pre               | 10.1.0.0/16 10.1.0.0/16
            prefix=10.1.0.0/16&match=covering&view=in-pre              | 0.0.0.0/0 10.0.0.0/8 10.1.0.0/16 10.1.0.0/16
            prefix=10.0.0.0/8&match=covered&peer=198.51.100.1          | 10.0.0.0/8 10.0.0.0/8 10.1.0.0/16 10.1.2.0/24
            prefix=::/0&match=covered                                  | 2001:db8::/32 2001:db8:1::/48
            prefix=2001:db8:2::1                                       | 2001:db8::/32
            family=ipv4-unicast&peer=2001:db8::2                       | 10.1.0.0/16
            """)
    void findsRoutesOnOnePageOrMany(String query, String prefixes) {
        String[] expected = prefixes == null ? new String[0] : prefixes.split(" ", -1);
        assertThat(stack.api.fields(ROUTES + "&" + query, "prefix")).containsExactlyInAnyOrder(expected);
        assertThat(stack.api.fields(ROUTES + "&limit=1&" + query, "prefix")).containsExactlyInAnyOrder(expected);
    }

    @Test
    void aRouteHasEveryFieldOfTheContract() {
        JsonNode route = stack.api.only(ROUTES + "&prefix=11.0.0.0/8");
        Api.json("""
                {"router": "lookup", "peer": "198.51.100.1", "peer_asn": 64501, "view": "in-pre", "family": "ipv4-unicast",
                 "prefix": "11.0.0.0/8", "rd": null, "path_id": 0, "labels": [], "origin_asn": 64510,
                 "as_path": [64501, 64510], "next_hop": "192.0.2.1", "med": null, "local_pref": null, "communities": [],
                 "large_communities": [], "extended_communities": [], "rpki": null, "stale": false}
                """)
                .properties()
                .forEach(field ->
                        assertThat(route.get(field.getKey())).as(field.getKey()).isEqualTo(field.getValue()));
        assertThat(route.get("since").asText()).matches("\\d{4}-\\d\\d-\\d\\dT[\\d:]{8}\\.\\d{6}Z");
    }

    @ParameterizedTest
    @CsvSource({
        "prefx=10.0.0.0/8, prefx",
        "prefix=10.0.0.0/33, prefix",
        "view=best, in-pre",
        "limit=10001, limit",
        "cursor=x, cursor"
    })
    void aBadParameterIsNamed(String query, String named) {
        assertThat(stack.api.expect(400, "/routes?" + query).get("detail").asText())
                .contains(named);
    }

    @Test
    void theApiDescribesItself() {
        assertThat(stack.api.send("GET", "/q/openapi").body()).contains("/api/v1/routes");
        assertThat(stack.api.send("GET", "/q/swagger-ui/").statusCode()).isEqualTo(200);
    }

    @Test
    void bytesThatAreNotBmpCloseOnlyTheirConnection() throws Exception {
        try (Router stranger = Router.dial(stack.bmpPort, "127.0.0.77")) {
            stranger.send("GET / HTTP/1.1\r\n\r\n".getBytes(US_ASCII)).awaitClosed();
        }
        Wait.until(() -> assertThat(stack.log("collector")).containsPattern("127\\.0\\.0\\.77.*not BMP.*HTTP"));
        stack.api.awaitNoLag();
        assertThat(stack.api.router("lookup").get("state").asText()).isEqualTo("up");
    }
}
