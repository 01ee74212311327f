package io.ribwatch.system.queries;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What the real table lacks: several peers, policy, rare attributes and days of churn. */
class QuestionsIT {
    private static final BmpWriter ONE = BmpWriter.peer("198.51.100.1", 64501);
    private static final BmpWriter TWO = BmpWriter.peer("198.51.100.2", 64502);
    private static final String SYNCED = " ipv4-unicast synced ";

    private final TestStack stack = TestStack.shared();
    private final Api api = stack.api;

    QuestionsIT() throws IOException {}

    @Test
    void aSecondOriginShowsUntilItsPeerGoesDown() throws Exception {
        String prefixes = "/prefixes?router=origins&limit=1&prefix=100.71.0.0/16&match=covered";
        try (Router router = stack.router("origins")) {
            router.up(ONE)
                    .announce(ONE, 64710, "100.71.0.0/16", "100.71.1.0/24", "100.71.2.0/24")
                    .endOfRib(ONE)
                    .up(TWO)
                    .announce(TWO, 64710, "100.71.0.0/16")
                    .announce(TWO, 64711, "100.71.1.0/24")
                    .endOfRib(TWO);
            api.awaitTables("origins", "198.51.100.1 in-pre" + SYNCED + 3, "198.51.100.2 in-pre" + SYNCED + 2);
            assertThat(api.fields(
                            prefixes + "&multiple_origins=true", "prefix", "origin_asn", "origins", "peers/0/peer"))
                    .containsExactly(
                            "100.71.1.0/24 64710 [64710,64711] 198.51.100.1",
                            "100.71.1.0/24 64711 [64710,64711] 198.51.100.2");
            assertThat(api.fields("/prefixes?router=origins&prefix=100.71.9.9", "prefix", "peer_count"))
                    .containsExactly("100.71.0.0/16 2");

            Instant before = Instant.now();
            router.down(TWO).withdraw(ONE, "100.71.2.0/24");
            api.awaitTables("origins", "198.51.100.1 in-pre" + SYNCED + 2, "198.51.100.2 in-pre ipv4-unicast down 0");
            Instant after = Instant.now();
            assertThat(api.list(prefixes + "&multiple_origins=true")).isEmpty();
            assertThat(api.list(prefixes))
                    .filteredOn(pair -> !pair.get("present").asBoolean())
                    .hasSize(2)
                    .allSatisfy(pair -> assertThat(
                                    Instant.parse(pair.get("last_seen").asText()))
                            .isBetween(before, after));
            assertThat(Api.line(api.get("/asns/64711?router=origins"), "prefixes", "upstreams"))
                    .isEqualTo("[] []");
        }
    }

    @Test
    void aRouteWithdrawnWithinAFirstDumpWasLastSeenAtItsWithdrawal() throws Exception {
        try (Router router = stack.router("short-lived")) {
            router.up(ONE)
                    .announce(ONE, 64715, "100.71.8.0/24", "100.71.9.0/24")
                    .withdraw(ONE, "100.71.8.0/24");
            Wait.until(() -> assertThat(api.fields("/history?router=short-lived", "change"))
                    .containsExactly("withdraw"));
            // The route's row is still stored when the table's next state is recorded.
            router.down(ONE);
            api.awaitTables("short-lived", "198.51.100.1 in-pre ipv4-unicast down 0");
            assertThat(api.only("/prefixes?router=short-lived&prefix=100.71.8.0/24")
                            .get("last_seen"))
                    .isEqualTo(api.only("/history?router=short-lived&prefix=100.71.8.0/24")
                            .get("time"));
        }
    }

    @Test
    void policyIsToldOnlyOnceBothViewsAreSynced() throws Exception {
        BmpWriter post = ONE.in(View.IN_POST);
        try (Router router = stack.router("policy")) {
            router.up(ONE)
                    .announce(ONE, 64720, "100.72.0.0/24", "100.72.1.0/24", "100.72.2.0/24")
                    .endOfRib(ONE);
            api.awaitTables("policy", "198.51.100.1 in-pre" + SYNCED + 3);
            String policy = "/peers/" + api.only("/peers?router=policy").get("id") + "/policy?limit=1";
            assertThat(api.expect(409, policy).toString()).contains("in-post of ipv4-unicast is not monitored");

            router.announce(post, 64720, "100.72.0.0/24", "100.72.3.0/24").announce(post, 64721, "100.72.1.0/24");
            Wait.until(() -> assertThat(api.expect(409, policy).toString()).contains("syncing"));
            router.endOfRib(post);
            Wait.until(() -> assertThat(api.fields(policy, "prefix", "change", "before/origin_asn", "after/origin_asn"))
                    .containsExactly(
                            "100.72.1.0/24 changed 64720 64721",
                            "100.72.2.0/24 dropped 64720 null",
                            "100.72.3.0/24 added null 64720"));
            assertThat(api.fields(policy + "&change=dropped", "prefix")).containsExactly("100.72.2.0/24");
            assertThat(api.expect(409, policy + "&direction=out").toString())
                    .contains("out-pre and out-post are not monitored");
        }
    }

    @Test
    void rareAttributesAreFoundInEveryFamilyAndAfterAnAsSet() throws Exception {
        try (Router router = stack.router("rare")) {
            router.up(ONE)
                    .endOfRib(ONE)
                    .announce(ONE, 64730, "100.73.0.0/24", "100.73.1.0/24")
                    .send(ONE.monitor(new UpdateWriter()
                            .attribute(AttributeType.ORIGIN, new byte[1])
                            .attribute(
                                    AttributeType.AS_PATH, HexFormat.of().parseHex("02010000fbf501020000fcdb0000fcdc"))
                            .attribute(
                                    AttributeType.LARGE_COMMUNITIES,
                                    HexFormat.of().parseHex("0000fcdb0000000100000002"))
                            .attribute(
                                    AttributeType.EXTENDED_COMMUNITIES,
                                    HexFormat.of().parseHex("0002fcdb00000007"))
                            .announce("192.0.2.73", "100.73.2.0/24")
                            .reach(
                                    Family.parse("ipv4-multicast"),
                                    HexFormat.of().parseHex("c0000249"),
                                    UpdateWriter.prefixes("100.73.3.0/24"))
                            .toBytes()));
            Wait.until(() -> assertThat(api.list("/routes?router=rare")).hasSize(4));
            for (String filter : List.of(
                    "community=64731:1:2", "community=RT:64731:7", "as_path=_64732_", "next_hop=%20192.0.2.73")) {
                assertThat(api.fields("/routes?router=rare&limit=1&" + filter, "prefix"))
                        .as(filter)
                        .containsExactlyInAnyOrder("100.73.2.0/24", "100.73.3.0/24");
                assertThat(api.fields("/history?router=rare&" + filter, "prefix"))
                        .contains("100.73.2.0/24");
            }
        }
    }

    @Test
    void quietMinutesCountAsZeroAndSizesCarryForward() throws Exception {
        try (Router router = stack.router("rates")) {
            router.up(ONE).endOfRib(ONE);
            api.awaitTables("rates", "198.51.100.1 in-pre" + SYNCED + 0);
            JsonNode peer = api.only("/peers?router=rates").get("id");
            Instant day = Instant.now().minus(Duration.ofDays(2)).truncatedTo(ChronoUnit.DAYS);
            // Minutes 0 to 999 have 1 to 1000 changes, and the other 440 none.
            stack.database().execute("""
                    INSERT INTO churn_minute
                    SELECT timestamptz '%s' + n * interval '1 minute', id, n, 1, n FROM rib_table, generate_series(0, 999) n WHERE peer_id = %s
                    """.formatted(day, peer));
            assertThat(api.fields(
                            "/peers/" + peer + "/update-rate?limit=1&from=" + LocalDate.ofInstant(day, ZoneOffset.UTC),
                            "minutes",
                            "minimum",
                            "median",
                            "interquartile_range",
                            "maximum"))
                    .startsWith("1440 0 280.5 640.25 1000", "1440 0 0.0 0.0 0");
            assertThat(api.fields(
                            "/stats/series?router=rates&bucket=10m&limit=2&from=" + (day.getEpochSecond() + 990 * 60)
                                    + "&to=" + day.plusSeconds(1010 * 60),
                            "announcements",
                            "withdrawals",
                            "routes"))
                    .containsExactly("9945 10 999", "0 0 999", "0 0 999");
        }
    }

    @Test
    void statusNamesARouterThatSendsNoRoutes() throws Exception {
        try (Router router = stack.router("mute")) {
            router.up(ONE);
            Wait.until(() -> assertThat(api.get("/status").get("problems").toString())
                    .contains("sending no routes: mute", "no RPKI data"));
        }
    }

    @ParameterizedTest
    @CsvSource({
        "/routes?as_path=(1)%5C1, as_path", "/history?as_path=.+_1, as_path", "/routes?origin=ASx, origin",
                "/routes?at=2026, at",
        "/history?from=-1y, from", "/stats/series?bucket=30s, bucket", "/asns/4294967296, asn",
                "/prefixes?multiple_origins=2, multiple_origins"
    })
    void badInputNamesItsParameterAndShowsAGoodValue(String path, String parameter) {
        assertThat(api.expect(400, path).get("detail").asText())
                .contains("'" + parameter + "'", "Example: " + parameter + "=");
    }
}
