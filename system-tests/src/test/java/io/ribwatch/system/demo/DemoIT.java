package io.ribwatch.system.demo;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.grafana.GrafanaStory;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.system.ui.IncidentStory;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.assertj.core.api.InstanceOfAssertFactories;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What somebody sees who runs {@code up --demo}. */
@OwnStack
@Order(5)
@Tag("deployment")
class DemoIT {
    private static final List<String> ROUTERS = List.of("edge1.ams", "edge2.fra", "edge3.lon", "core1.ams");

    /** The alerts that the story's faults raise, each as its rule, its neighbour's AS and its prefix. */
    private static final String STORY = String.join(
            "|",
            "peer-down (64602|64516) null",
            "prefix-lost null 198.18.32.0/22",
            "wrong-origin null 203.0.113.0/24",
            "more-specific null 203.0.113.0/25",
            "bogon 64513 null",
            "own-route-invalid null 198.18.21.0/24",
            "peer-flap 64516 null",
            "export-leak 64502 null",
            "rpki-invalid null null");

    private static TestStack stack;
    private static Api api;

    @BeforeAll
    static void start() throws IOException {
        stack = DemoStack.shared();
        api = stack.api;
    }

    @AfterAll
    static void stop() {
        DemoStack.stop();
    }

    @Nested
    @Order(1)
    @Tag("browser")
    class Incident extends IncidentStory {}

    @Nested
    @Order(2)
    class Dashboards extends GrafanaStory {}

    @Test
    void fourRoutersHaveSentAHundredThousandSimulatedRoutes() throws IOException {
        JsonNode status = api.get("/status");
        assertThat(status.get("simulated").asBoolean()).isTrue();
        assertThat(status.get("routes").asLong()).isBetween(95_000L, 105_000L);
        assertThat(ROUTERS)
                .allMatch(name -> api.router(name).get("state").asText().equals("up"));
        assertThat(api.list("/dead-letters")).isEmpty();
        assertThat(stack.launcher().output()).contains("ribwatch is ready: http://127.0.0.1:" + api.port() + "/\n");
    }

    @Test
    void itsTablesCoverTheViewsAndFamilies() {
        Set<String> filled = new HashSet<>();
        for (String router : ROUTERS) {
            for (JsonNode peer : api.list("/peers?router=" + router)) {
                assertThat(peer.get("not_decoded")).isEmpty();
                for (JsonNode table : peer.get("tables")) {
                    if (table.get("routes").asInt() > 0) {
                        filled.add(Api.line(table, "view", "family"));
                    }
                }
            }
        }
        assertThat(filled)
                .containsExactlyInAnyOrder(
                        "in-pre ipv4-unicast",
                        "in-pre ipv6-unicast",
                        "in-post ipv4-unicast",
                        "in-post ipv6-unicast",
                        "out-post ipv4-unicast",
                        "out-post ipv6-unicast",
                        "loc-rib ipv4-unicast",
                        "loc-rib ipv6-unicast",
                        "in-pre ipv4-vpn",
                        "in-pre ipv6-vpn",
                        "in-pre evpn",
                        "in-pre ipv4-flowspec",
                        "in-pre ipv6-flowspec",
                        "in-pre link-state");
        assertThat(api.fields(
                        "/routes?family=ipv4-vpn&rd=198.19.0.8:100&prefix=172.16.0.1",
                        "labels",
                        "extended_communities"))
                .containsExactly("[24801] [\"target:64500:100\"]");
        assertThat(api.fields("/routes?family=ipv4-flowspec&router=core1.ams", "nlri/text"))
                .contains("destination 198.18.10.80/32 protocol =udp source-port =123");
    }

    @Test
    void everyLinkOfTheTopologyJoinsTwoOfItsNodesInBothDirections() {
        assertThat(api.fields("/link-state/nodes?router=core1.ams", "link_state/node_name"))
                .hasSize(10)
                .containsAll(ROUTERS);
        String links = "/link-state/links?router=core1.ams";
        String from = "nlri/local_node/igp_router_id";
        String to = "nlri/remote_node/igp_router_id";
        assertThat(api.fields(links, from)).hasSameElementsAs(api.fields("/link-state/nodes?router=core1.ams", from));
        assertThat(api.fields(links, from, to)).hasSize(28).hasSameElementsAs(api.fields(links, to, from));
    }

    @Test
    void routesHaveEveryKindOfVerdict() {
        Wait.until(() -> assertThat(api.fields(
                        "/routes?prefix=198.18.0.0/16&match=covered&router=edge2.fra&view=in-pre",
                        "prefix",
                        "peer_asn",
                        "rpki",
                        "rpki_reason",
                        "aspa",
                        "aspa_reason"))
                .contains(
                        "198.18.16.0/20 64601 valid null valid null",
                        "198.18.21.0/24 64601 invalid length valid null",
                        "198.18.53.0/24 64502 valid null unknown no-attestation",
                        "198.18.53.0/24 64514 valid null invalid not-provider",
                        "198.18.64.0/19 64502 not-found null invalid as-set"));
        Wait.until(() -> assertThat(api.fields("/rpki/changes", "change", "verdicts/0/before", "verdicts/0/after"))
                .contains("added not-found valid"));
    }

    @Test
    void policyDropsTheInvalidRouteAndTheRouterCountsIt() {
        String customer = "/peers/" + peer("edge2.fra", 64_601).get("id");
        assertThat(api.fields(customer + "/policy?change=dropped", "prefix")).containsExactly("198.18.21.0/24");
        Wait.until(() -> assertThat(api.fields(
                        customer + "/statistics",
                        "counters/in-routes",
                        "counters/in-post-routes",
                        "counters/rejected-prefixes"))
                .containsOnly("3 2 1"));
    }

    @Test
    void itsNetworksHaveNamesRouteObjectsAndPlaces() throws IOException {
        assertThat(DemoStack.awaitHijack().launcher().output())
                .contains(
                        "AS64666 is \"SIM-", "IRR: mismatch (AS64500 in DEMO); the prefix is located in Amsterdam, NL");
        assertThat(api.fields("/prefixes?prefix=203.0.113.0/24", "origin_asn", "irr/state", "location/city"))
                .containsExactly("64500 match Amsterdam", "64666 mismatch Amsterdam");
        assertThat(peer("edge1.ams", 64_513).at("/exchange/name").asText()).isEqualTo("SIM-IX Amsterdam");
    }

    @Test
    void routesKeepChanging() {
        String since = "/history?limit=1&router=edge2.fra&from=" + Instant.now();
        Wait.until(() -> assertThat(api.get(since).get("items")).isNotEmpty());
    }

    @Test
    void theHijackIsPrintedOnceAndItsMoreSpecificIsUsed() throws IOException {
        assertThat(DemoStack.awaitHijack().launcher().output())
                .containsOnlyOnce("ALERT firing wrong-origin (critical): 203.0.113.0/24 from AS64666")
                .containsOnlyOnce("ALERT firing more-specific (critical): 203.0.113.0/25 from AS64666");
        Wait.until(() -> assertThat(api.fields(
                        "/routes?prefix=203.0.113.7&router=edge1.ams&view=loc-rib",
                        "prefix",
                        "origin_asn",
                        "rpki",
                        "rpki_reason"))
                .containsExactly("203.0.113.0/25 64666 invalid origin"));
    }

    @Test
    void onePeerStaysDownAndAnotherFlaps() throws IOException {
        Daemon up = stack.launcher();
        up.await(() -> assertThat(up.output()).contains("ALERT firing peer-flap (warning): Peer Pine Cloud (AS64516"));
        assertThat(up.output()).containsOnlyOnce("ALERT firing peer-down (critical): Peer Hazel Cable (AS64602");
        assertThat(peer("edge3.lon", 64_602).get("state").asText()).isEqualTo("down");
    }

    @Test
    void theExportLeakPagesWithBothNamesAndEnds() throws IOException {
        Daemon up = stack.launcher();
        up.await(() -> assertThat(up.output()).contains("ALERT resolved export-leak"));
        assertThat(up.output().lines().filter(line -> line.contains("ALERT firing export-leak")))
                .singleElement(InstanceOfAssertFactories.STRING)
                .contains("(critical): edge2.fra leaks", "from Maple Transit (AS64501", "to Oak Transit (AS64502");
    }

    @Test
    void nothingButTheStoryRaisesAnAlertOrAProblem() throws IOException {
        Daemon up = stack.launcher();
        up.await(() -> assertThat(up.output()).contains("ALERT resolved export-leak"));
        assertThat(api.list("/alerts").stream()
                        .map(alert -> Api.line(alert, "name", "labels/peer_asn", "labels/prefix")))
                .allMatch(alert -> alert.matches(STORY));
        assertThat(api.get("/status").get("problems"))
                .as("but for the replay that another test has refused")
                .allMatch(problem -> problem.toString().contains("127.0.0.2"));
    }

    @Test
    void neighboursHaveNamesAndRolesAndTheirPrefixesAreWatched() {
        assertThat(api.fields("/peers?router=edge2.fra&role=customer", "name", "tags/site"))
                .containsExactly("Fir Mobile fra");
        Wait.until(() -> assertThat(api.fields("/watches", "prefix", "source"))
                .contains("203.0.113.0/24 own", "2001:db8::/32 own", "198.18.16.0/20 customer"));
    }

    @Test
    void aReplayFromAnotherAddressIsRefused(@TempDir Path folder) throws Exception {
        Path file = Files.write(folder.resolve("real.bmp"), BmpWriter.initiation("real", "a real router"));
        Programs.attempt(
                Programs.ribwatch("replay", file, "--to", "127.0.0.1:" + stack.bmpPort, "--from", "127.0.0.2"));
        Wait.until(
                () -> assertThat(api.get("/status").get("problems").toString()).contains("127.0.0.2"));
        assertThat(api.fields("/routers", "name")).doesNotContain("real");
    }

    @Test
    void aFolderHoldsOneKindOfData(@TempDir Path simulated, @TempDir Path real) throws Exception {
        Files.copy(stack.data.resolve("simulated"), simulated.resolve("simulated"));
        assertRefused("holds the demo's simulated data; add --demo", "up", "--data", simulated);
        Files.createDirectory(real.resolve("postgres"));
        assertRefused("holds real data", "up", "--demo", "--data", real);
        assertThat(real.resolve("simulated")).doesNotExist();
    }

    @ParameterizedTest
    @CsvSource({
        "--database-url,postgresql://user:secret@127.0.0.1:1/real",
        "--kafka,127.0.0.1:1",
        "--rpki,rtr://127.0.0.1:1"
    })
    void theDemoUsesNoRealServer(String option, String value, @TempDir Path data) throws Exception {
        assertRefused("leave out " + option, "up", "--demo", "--data", data, option, value);
        assertThat(data).isEmptyDirectory();
    }

    private static void assertRefused(String cause, Object... arguments) throws Exception {
        Programs.Result result = Programs.attempt(Programs.ribwatch(arguments));
        assertThat(result.output()).contains(cause);
        assertThat(result.status()).isEqualTo(1);
    }

    private static JsonNode peer(String router, long asn) {
        return api.list("/peers?router=" + router).stream()
                .filter(peer -> peer.get("asn").asLong() == asn)
                .findFirst()
                .orElseThrow();
    }
}
