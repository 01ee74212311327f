package io.ribwatch.system.enrich;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class EnrichIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.77", 65_940);
    private static final String NAMES =
            "65940 PEER-NET - The \\N 'Peer', NL\n65941 ORIGIN-NET Origin Ltd, GB\n65941 SECOND, GB\n";

    private TestStack stack;
    private Api api;
    private OutsideData data;

    @BeforeEach
    void start(@TempDir Path folder) throws IOException {
        stack = TestStack.shared();
        api = stack.api;
        data = new OutsideData(stack, folder);
    }

    @AfterEach
    void clear() throws Exception {
        data.close();
    }

    private static String object(String prefix, long origin, String registry) {
        return (prefix.contains(":") ? "route6: " : "route: ") + prefix + "\norigin: AS" + origin + "\nsource: "
                + registry + "\n\n";
    }

    private List<String> status(String... fields) {
        List<String> sets = new ArrayList<>();
        api.get("/status").get("enrichment").forEach(set -> sets.add(Api.line(set, fields)));
        return sets;
    }

    @Test
    void routesGetNamesAgreementAndPlacesButThePastOnlyNames() throws Exception {
        String routes = "/routes?router=enriched";
        try (Router router = stack.router("enriched")) {
            router.up(PEER)
                    .announce(PEER, 65_941, "10.77.0.0/16", "10.77.1.0/24", "10.78.0.0/24", "10.79.0.0/23")
                    .announce(PEER, 65_941, "2001:db8:77::/48");
            Wait.until(() -> assertThat(api.fields(routes, "origin_name", "irr", "location"))
                    .hasSize(5)
                    .containsOnly("null null null"));

            data.load(NAMES, "as-names");
            data.load(
                    object("10.77.0.0/16", 65_941, "ONE")
                            + object("10.77.1.0/24", 65_949, "ONE")
                            + object("0.0.0.0/0", 65_949, "ONE")
                            + object("10.78.0.0/16", 65_948, "ONE")
                            + object("10.78.0.0/24", 65_949, "ONE"),
                    "irr",
                    "one");
            data.load(object("10.77.0.0/16", 65_941, "TWO") + object("2001:db8:77::/48", 65_941, "TWO"), "irr", "TWO");
            data.load("""
                    10.77.0.0,10.77.127.255,EU,NL,North Holland,Amsterdam,52.4,4.9
                    10.77.128.0,10.77.255.255,EU,NL,North Holland,Haarlem,52.4,4.6
                    10.79.0.0,10.79.0.255,EU,NL,,,,
                    10.79.1.0,10.79.1.255,EU,DE,,,,
                    2001:db8::,2001:db8:ffff:ffff:ffff:ffff:ffff:ffff,EU,GB,England,London,51.5,-0.1
                    """, "geo");

            String[] fields = {
                "prefix",
                "irr/state",
                "irr/registries",
                "irr/origins",
                "location/country",
                "location/city",
                "location/longitude"
            };
            String[] expected = {
                "10.77.0.0/16 match [\"ONE\",\"TWO\"] [65941] NL null null",
                "10.77.1.0/24 covered [\"ONE\",\"TWO\"] [65941] NL Amsterdam 4.9",
                "10.78.0.0/24 mismatch [\"ONE\"] [65949] null null null",
                "10.79.0.0/23 not-found [] [] null null null",
                "2001:db8:77::/48 match [\"TWO\"] [65941] GB London -0.1"
            };
            assertThat(api.fields(routes, fields)).containsExactlyInAnyOrder(expected);
            assertThat(api.fields("/prefixes?origin=65941&router=enriched", fields))
                    .containsExactly(expected);
            assertThat(api.fields(routes, "origin_name")).containsOnly("ORIGIN-NET");
            assertThat(api.fields(routes + "&at=" + Instant.now(), "origin_name", "irr", "location"))
                    .hasSize(5)
                    .containsOnly("ORIGIN-NET null null");
            assertThat(Api.line(api.get("/asns/65941"), "name", "organization", "country", "upstreams/0/name"))
                    .isEqualTo("ORIGIN-NET Origin Ltd GB PEER-NET");

            InProcess.run(data.command("remove", "irr", "ONE"));
            assertThat(api.fields(routes + "&prefix=10.77.0.0/16", "irr/registries"))
                    .containsExactly("[\"TWO\"]");
            assertThat(status("kind", "registry", "entries"))
                    .containsExactly("as-names null 2", "geo null 5", "irr TWO 2");
        }
    }

    @Test
    void aPeerGetsItsNameAndExchangeAndItsAlertKeepsItsIdentity() throws Exception {
        try (Router router = stack.router("enriched-peer")) {
            router.up(PEER).up(BmpWriter.peer("198.51.100.78", 65_942)).down(PEER);
            Wait.until(() ->
                    assertThat(alerts("summary")).singleElement().asString().doesNotContain("PEER-NET"));
            List<String> identity = alerts("id", "fingerprint", "labels");

            data.load(NAMES, "as-names");
            data.load("""
                    {"data": [
                      {"id": 1, "net_id": 1, "ix_id": 9, "ixlan_id": 9, "name": "TEST-IX", "asn": 65940, "ipaddr4": "198.51.100.77"},
                      {"id": 2, "net_id": 2, "ix_id": 9, "ixlan_id": 9, "name": "TEST-IX", "asn": 65949, "ipaddr4": "198.51.100.78"}]}
                    """, "peeringdb");

            assertThat(api.fields("/peers?router=enriched-peer", "asn", "as_name", "exchange/name"))
                    .containsExactlyInAnyOrder("65940 PEER-NET TEST-IX", "65942 null null");
            assertThat(Api.line(api.get("/asns/65940"), "exchanges/0/name")).isEqualTo("TEST-IX");
            Wait.until(() -> assertThat(alerts("summary"))
                    .singleElement()
                    .asString()
                    .endsWith(". AS65940 is \"PEER-NET - The \\N 'Peer'\""));
            assertThat(alerts("id", "fingerprint", "labels")).isEqualTo(identity);
        }
    }

    private List<String> alerts(String... fields) {
        return api.list("/alerts?name=peer-down").stream()
                .filter(alert -> alert.at("/labels/router").asText().equals("enriched-peer"))
                .map(alert -> Api.line(alert, fields))
                .toList();
    }

    @Test
    void aBadRefreshLeavesTheOldDataAndSaysWhy() throws Exception {
        String first = "10.0.0.0,10.0.0.255,NL\n";
        String both = first + "10.0.1.0,10.0.1.255,DE\n";
        data.load(both, "geo");
        List<String> loaded = status("loaded_at", "entries");
        for (Map.Entry<String, String> bad : Map.of(
                        both + "10.0.2.0,10.0",
                        "cut off",
                        both + "10.0.1.128,10.0.1.255,FR\n",
                        "overlap, at 10.0.1.0/24 and 10.0.1.128/25",
                        first,
                        "would shrink to 1")
                .entrySet()) {
            Programs.Result result = data.attempt(bad.getKey(), "geo");
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.output()).contains("geo stays as it was", bad.getValue());
            assertThat(status("problem")).singleElement().asString().contains(bad.getValue());
            assertThat(status("loaded_at", "entries")).isEqualTo(loaded);
            assertThat(countries()).containsExactly("NL", "DE");
        }
        assertThat(data.load(first, "geo", "--allow-shrink")).contains("0 added, 1 removed");
        assertThat(status("entries", "problem")).containsExactly("1 null");
    }

    private List<String> countries() throws Exception {
        return stack.database().column("SELECT country FROM geo_prefix ORDER BY prefix");
    }

    @Test
    void untilARefreshCommitsReadersSeeTheOldDataAndASecondRunIsTurnedAway() throws Exception {
        data.load("10.0.0.0,10.0.0.255,NL\n", "geo");
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write("10.0.0.0,10.0.0.255,DE\n".getBytes(UTF_8));
            exchange.close();
        });
        server.start();
        String url = "http://127.0.0.1:" + server.getAddress().getPort() + "/geo.csv";
        try (Connection blocker = stack.database().url().connect();
                Statement statement = blocker.createStatement()) {
            // The run then waits at its last statement, with all its rows written.
            blocker.setAutoCommit(false);
            statement.execute("SELECT FROM enrichment FOR UPDATE");
            try (Daemon run = Daemon.start(
                    Programs.ribwatch("enrich", "geo", url + "?key=secret"),
                    Map.of("RIBWATCH_DATABASE_URL", stack.published("database.url")),
                    data.folder().resolve("log"))) {
                run.await(() -> assertThat(
                                stack.database()
                                        .column(
                                                "SELECT pid FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE 'INSERT INTO enrichment%'"))
                        .hasSize(1));
                assertThat(countries()).containsExactly("NL");
                Programs.Result second = data.attempt("10.0.0.0,10.0.0.255,FR\n", "geo");
                assertThat(second.status()).isEqualTo(75);
                assertThat(second.output()).contains("another run");

                blocker.rollback();
                assertThat(run.awaitExit()).isZero();
            }
        } finally {
            server.stop(0);
        }
        assertThat(countries()).containsExactly("DE");
        assertThat(status("sources/0")).containsExactly(url);
    }
}
