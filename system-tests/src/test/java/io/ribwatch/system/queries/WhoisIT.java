package io.ribwatch.system.queries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.enrich.OutsideData;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Debian's whois client, and clients that behave worse. */
class WhoisIT {
    private static TestStack stack;
    private static Router router;

    @BeforeAll
    static void announce() throws Exception {
        stack = TestStack.shared();
        BmpWriter first = BmpWriter.peer("198.51.100.4", 64704);
        BmpWriter second = BmpWriter.peer("198.51.100.43", 64743);
        router = stack.router("whois-edge")
                .up(first)
                .announce(first, 64799, "100.99.0.0/16", "100.99.1.0/24")
                .announce(first, 64799, "2001:db8:4300::/48")
                .up(second)
                .announce(second, 64798, "100.99.1.0/24");
        Wait.until(() -> assertThat(stack.api.list("/routes?router=whois-edge")).hasSize(4));
    }

    @AfterAll
    static void disconnect() throws IOException {
        router.close();
    }

    private static String whois(int port, String question) throws Exception {
        return Programs.run(List.of(Needs.program("whois"), "-h", "127.0.0.1", "-p", "" + port, question));
    }

    /** The values of the named fields, in order. */
    private static String ask(String question, String fields) throws Exception {
        return whois(stack.whoisPort, question)
                .lines()
                .filter(line -> line.matches("(" + fields + "):.*"))
                .map(line -> line.split(":", 2)[1].strip())
                .collect(Collectors.joining(", "));
    }

    @Test
    void anAddressFindsWhatCoversItAndAPrefixOnlyItself() throws Exception {
        assertThat(ask("100.99.1.7 whois-", "Prefix")).isEqualTo("100.99.1.0/24, 100.99.1.0/24, 100.99.0.0/16");
        assertThat(ask("100.99.0.0/16", "BMPRouter|Peer|View|Prefix|OriginAsn|BgpAsPath|BgpNextHop"))
                .isEqualTo(
                        "whois-edge, AS64704 [198.51.100.4], in-pre, 100.99.0.0/16, AS64799, 64704 64799, 192.0.2.1");
        assertThat(ask("2001:DB8:4300::1 whois-edge", "Prefix")).isEqualTo("2001:db8:4300::/48");
        assertThat(whois(stack.whoisPort, "100.99.0.0/17")).contains("% No prefixes found.");
    }

    @Test
    void aPeerNarrowsTheAnswer() throws Exception {
        assertThat(ask("100.99.1.0/24 198.51.100.4", "OriginAsn")).isEqualTo("AS64799");
        assertThat(ask("100.99.1.0/24 AS64743", "OriginAsn")).isEqualTo("AS64798");
        assertThat(ask("100.99.1.0/24 198.51.", "Prefix")).isEqualTo("100.99.1.0/24, 100.99.1.0/24");
        assertThat(whois(stack.whoisPort, "100.99.1.0/24 %' or ''='")).contains("% No prefixes found.");
    }

    @Test
    void anAsHelpAndNonsenseAreAnswered() throws Exception {
        assertThat(ask("AS64799", "Asn|Prefixes|Upstream|Prefix"))
                .isEqualTo("AS64799, 3, AS64704, 100.99.0.0/16, 100.99.1.0/24, 2001:db8:4300::/48");
        assertThat(whois(stack.whoisPort, "help")).contains("AS64500").doesNotContain("ERROR");
        assertThat(whois(stack.whoisPort, "100.99.1.0/33"))
                .contains("% ERROR: Invalid request.", "must be 0 to 32", "AS64500");
    }

    @Test
    void outsideDataIsShown(@TempDir Path folder) throws Exception {
        try (OutsideData data = new OutsideData(stack, folder)) {
            data.load("64799 ORIGIN-NET Origin Ltd, GB\n64704 UP-NET, NL\n", "as-names");
            data.load("route: 100.99.0.0/16\norigin: AS64799\nsource: ONE\n", "irr", "ONE");
            data.load("100.99.0.0,100.99.255.255,EU,CH,Bern,Thun,46.8,7.6\n", "geo");

            assertThat(ask("100.99.0.0/16", "Prefix\\w+|AsnInfo|Irr"))
                    .isEqualTo("Thun, Bern, CH, ORIGIN-NET, match (AS64799 in ONE)");
            assertThat(ask("100.99.1.0/24 AS64743", "AsnInfo|Irr")).isEqualTo("mismatch (AS64799 in ONE)");
            assertThat(ask("AS64799", "Asn\\w+|Upstream")).isEqualTo("ORIGIN-NET, Origin Ltd, GB, AS64704 (UP-NET)");
        }
    }

    @Test
    void everyLimitSaysWhatItIs() throws Exception {
        int port = Programs.freePort();
        Sidecar limited = Sidecar.start(
                stack,
                "query-api",
                Map.of(
                        "RIBWATCH_WHOIS_ENABLED",
                        "true",
                        "RIBWATCH_WHOIS_PORT",
                        "" + port,
                        "RIBWATCH_WHOIS_ALLOWED_SOURCES",
                        "127.0.0.1",
                        "RIBWATCH_WHOIS_MAX_CONNECTIONS",
                        "1",
                        "RIBWATCH_WHOIS_MAX_RESULTS",
                        "1",
                        "RIBWATCH_WHOIS_TIMEOUT",
                        "3s"));
        try (limited) {
            assertThat(exchange(port, "127.0.0.2", "help\r\n"))
                    .contains("127.0.0.2 is not in ribwatch.whois.allowed-sources");
            try (Router silent = Router.dial(port, "127.0.0.1")) {
                assertThat(exchange(port, "127.0.0.1", "help\r\n")).contains("Out of resources");
                assertThat(rest(silent)).contains("No whole line came within 3 s");
            }
            Wait.until(() ->
                    assertThat(exchange(port, "127.0.0.1", "x".repeat(100_000))).contains("longer than 512 bytes"));
            Wait.until(() -> assertThat(exchange(port, "127.0.0.1", "100.99.1.7\n"))
                    .containsOnlyOnce("Prefix:")
                    .contains("100.99.1.0/24", "% INCOMPLETE"));
        }
    }

    /** Closes its own side at once, as netcat may. */
    private static String exchange(int port, String from, String text) throws IOException {
        try (Router client = Router.dial(port, from).send(text.getBytes(UTF_8))) {
            client.socket().shutdownOutput();
            return rest(client);
        }
    }

    private static String rest(Router client) throws IOException {
        return new String(client.socket().getInputStream().readAllBytes(), UTF_8);
    }
}
