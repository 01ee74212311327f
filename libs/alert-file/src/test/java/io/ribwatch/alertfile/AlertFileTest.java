package io.ribwatch.alertfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.net.Prefix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AlertFileTest {
    private static final String SECRET = "R0123456789abcdef0123456789abcde";
    private static final String EXAMPLE = """
            receivers:
              - name: on-call
                type: webhook            # or slack, pagerduty, alertmanager, email
                url: ${ON_CALL_URL}
                secret: ${ON_CALL_SECRET}
            routing:
              - match: {severity: critical}
                receivers: [on-call]
                group_wait: 10s
                group_interval: 2m
                repeat_interval: 1h
            rules:
              peer-down: {for: 7m}
              rpki-invalid: {enabled: false}
            watch:
              - prefix: 203.0.113.0/24
                origins: [64500]
                max_length: 24
                upstreams: [64501]
            """;

    private static AlertFile read(byte[] bytes) throws IOException {
        return AlertFile.read(
                new ByteArrayInputStream(bytes),
                Map.of("ON_CALL_URL", "http://127.0.0.1/" + SECRET, "ON_CALL_SECRET", "whsec_" + SECRET, "EMPTY", ""));
    }

    private static AlertFile read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    @Test
    void theExample() throws IOException {
        AlertFile file = read(EXAMPLE);

        assertThat(file.receivers().get(0).urls()).containsExactly(URI.create("http://127.0.0.1/" + SECRET));
        assertThat(file.receivers().get(0).secret()).isEqualTo(SECRET);
        assertThat(file.toString()).doesNotContain(SECRET);
        assertThat(file.route(Map.of("severity", "critical")))
                .isEqualTo(file.routing().get(0));
        assertThat(file.route(Map.of("severity", "warning"))).isNull();
        assertThat(file.of(Rule.PEER_DOWN).delay()).hasMinutes(7);
        assertThat(file.of(Rule.RPKI_INVALID).enabled()).isFalse();
        assertThat(file.of(Rule.PEER_FLAP).number("downs")).isEqualTo(5);
        assertThat(file.watch())
                .containsExactly(new Watch(
                        Watch.Kind.PREFIX, Prefix.parse("203.0.113.0/24"), Set.of(64500L), 24, Set.of(64501L), null));
    }

    @Test
    void theViewFromOutsideIsOffUnlessItHasASection() throws IOException {
        assertThat(read(EXAMPLE).outside()).isEmpty();
        assertThat(read("outside: {enabled: false, min_peers: 3}").outside()).isEmpty();
        assertThat(read("outside: {}").outside())
                .contains(new Outside(
                        URI.create("wss://ris-live.ripe.net/v1/ws/"), 2, Duration.ofMinutes(2), Duration.ofDays(7)));
        assertThatThrownBy(() -> read("outside: {url: 'http://127.0.0.1/'}")).hasMessageContaining("ws://HOST/");
        assertThatThrownBy(() -> read("outside: {silent_after: 1s}")).hasMessageContaining("at least 5s");
    }

    @Test
    void withoutRoutingEveryReceiverGetsEverythingOnTheTimersOfItsSeverity() throws IOException {
        Routing routing = requireNonNull(read("receivers: {name: a, type: slack, url: 'http://127.0.0.1/'}")
                .route(Map.of()));

        assertThat(routing.receivers()).containsExactly("a");
        assertThat(routing.timers("critical"))
                .isEqualTo(new Routing.Timers(Duration.ofSeconds(10), Duration.ofMinutes(2), Duration.ofHours(1)));
        assertThat(routing.timers("warning"))
                .isEqualTo(new Routing.Timers(Duration.ofSeconds(30), Duration.ofMinutes(5), Duration.ofHours(4)));
    }

    @Test
    void asPastedFromAWebPage() throws IOException {
        assertThat(read(EXAMPLE.replace(' ', '\u00a0'))).isEqualTo(read(EXAMPLE));
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE"})
    void asWindowsSavesIt(String charset) throws IOException {
        assertThat(read(("\uFEFF" + EXAMPLE.replace("\n", "\r\n")).getBytes(Charset.forName(charset))))
                .isEqualTo(read(EXAMPLE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            [64500]    | AS64500
            [64500]    | ["as 64500"]
            [on-call]  | on-call
            max_length | Max-Length
            length: 24 | length: /24
            critical   | CRITICAL
            false      | No
            1h         | 59m 60s
            """)
    void asPeopleTypeIt(String usual, String typed) throws IOException {
        assertThat(read(EXAMPLE.replace(usual, typed))).isEqualTo(read(EXAMPLE));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            routing:          | routng:                | 6  | did you mean 'routing'?
            peer-down         | peer-dwn               | 13 | did you mean 'peer-down'?
            for: 7m           | fro: 7m                | 13 | did you mean 'for'?
            for: 7m           | for: 7                 | 13 | a duration with a unit
            for: 7m           | for: 1m, for: 2m       | 13 | 'for' is given twice
            {for: 7m}         | soon                   | 13 | keys with values
            type: webhook     | type: webhok           | 3  | did you mean 'webhook'?
            type: webhook     | type: slack            | 5  | 'secret' is unknown
            type: webhook     | type: [webhook]        | 3  | a single value
            type: webhook     | type:                  | 2  | 'type' is missing
            name: on-call     | name: ''               | 2  | 1 to 100 characters
            [on-call]         | [on-cal]               | 8  | did you mean 'on-call'?
            critical          | critcal                | 7  | did you mean 'critical'?
            severity: critical| view: in-prre          | 7  | did you mean 'in-pre'?
            interval: 1h      | interval: 0s           | 11 | at least 1s
            ON_CALL_URL       | UNSET                  | 4  | UNSET is not set
            ON_CALL_SECRET    | EMPTY                  | 5  | EMPTY is not set, or is empty
            ${ON_CALL_URL}    | []                     | 4  | one URL
            ${ON_CALL_URL}    | ftp://127.0.0.1/SECRET | 4  | must be like http://HOST/
            ${ON_CALL_URL}    | http://a b/SECRET      | 4  | percent-encoded
            ${ON_CALL_SECRET} | SECRET?                | 5  | whsec_ and base64
            ${ON_CALL_SECRET} | *SECRET                | 5  | must be in quotes
            ${ON_CALL_SECRET} | !SECRET                | 5  | must be in quotes
            ${ON_CALL_SECRET} | SECRET: x              | 5  | not valid YAML
            secret:           | SECRET:                | 5  | this is unknown
            113.0/24          | 113.1/24               | 16 | its network is 203.0.113.0/24
            [64500]           | []                     | 16 | 'origins' is missing or empty
            [64500]           | [64500.0]              | 17 | ambiguous
            [64500]           | [4294967296]           | 17 | not an AS number
            length: 24        | length: 23             | 18 | from 24 to 32
            """)
    void anErrorNamesItsLineAndCauseAndNoSecret(String good, String bad, int line, String cause) {
        String text = EXAMPLE.replace(good, bad.replace("SECRET", SECRET));

        assertThatThrownBy(() -> read(text))
                .hasMessageStartingWith("line " + line + ": ")
                .hasMessageContaining(cause)
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void aFileThatWouldSilentlyMeanSomethingElseIsRefused() {
        String mail =
                "receivers: {name: m, type: email, url: 'smtp://127.0.0.1', from: a@example.net, to: %s, password: %s}";

        assertThatThrownBy(() -> read("# nothing yet\n")).hasMessageContaining("the file is empty");
        assertThatThrownBy(() -> read("watch:\n- asn: 1\n- asn: AS1")).hasMessage("line 3: AS1 is listed twice");
        assertThatThrownBy(() -> read(mail.formatted("noc", "x"))).hasMessageContaining("not an address");
        assertThatThrownBy(() -> read(mail.formatted("[]", "x"))).hasMessageContaining("no address");
        assertThatThrownBy(() -> read(mail.formatted("b@example.net", "grün").getBytes(StandardCharsets.ISO_8859_1)))
                .hasMessageContaining("save the file as UTF-8");
    }
}
