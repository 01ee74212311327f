package io.ribwatch.alertfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.wire.net.Prefix;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CustomRuleTest {
    private static final String EXAMPLE = """
            routing:
              - match: {alertname: default-from-north, role: transit, Tag-Site: ams, reach: Best, neighbor: North, watch: [own, AS1]}
            custom:
              - name: default-from-north
                routes:
                  prefix: 0.0.0.0/0
                  peer_asn: AS64501
                  view: in-post
                fewer_than: 1
                severity: critical
            """;

    private static AlertFile read(String text) throws IOException {
        return AlertFile.read(new ByteArrayInputStream(text.getBytes(UTF_8)), Map.of());
    }

    @Test
    void aRuleHasTheFiltersOfTheApi() throws IOException {
        CustomRule rule = read(EXAMPLE).custom().get(0);

        assertThat(rule.routes().prefixes())
                .isEqualTo(new PrefixMatch(Prefix.parse("0.0.0.0/0"), PrefixMatch.Mode.EXACT));
        assertThat(rule.routes().tables().neighbors().asn()).isEqualTo(64501);
        assertThat(rule.settings().severity()).isEqualTo("critical");
        assertThat(rule.isBrokenBy(0)).isTrue();
        assertThat(rule.isBrokenBy(1)).isFalse();
    }

    @Test
    void routingMatchesItsNameAndWhatTheNetworkSays() throws IOException {
        Map<String, String> labels = new HashMap<>(Map.of(
                "alertname",
                "default-from-north",
                "role",
                "provider",
                "tag_site",
                "ams",
                "reach",
                "best",
                "neighbor",
                "North",
                "watch",
                "own"));
        assertThat(read(EXAMPLE).route(labels)).isNotNull();
        labels.remove("tag_site");
        assertThat(read(EXAMPLE).route(labels)).isNull();
    }

    @Test
    void wholeTablesMayHaveAnyThreshold() throws IOException {
        assertThat(read("custom: {name: full, routes: {role: provider}, fewer_than: 900000}")
                        .custom()
                        .get(0)
                        .countsWholeTables())
                .isTrue();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            alertname: default-from-north | alertname: default-from-nort | 2 | did you mean 'default-from-north'?
            role: transit      | role: tranzit    | 2 | did you mean 'transit'?
            reach: Best        | reach: bset      | 2 | did you mean 'best'?
            own,               | customer,        | 2 | did you mean 'customers'?
            Tag-Site           | tag_s!te         | 2 | a tag's name
            - name: default-from-north | - name: Peer_Down | 4 | one of Ribwatch's own alerts
            - name: default-from-north | - name: my rule   | 4 | 1 to 64 letters
            prefix: 0.0.0.0/0  | prefx: 0.0.0.0/0 | 6 | did you mean 'prefix'?
            prefix: 0.0.0.0/0  | prefix:          | 6 | the filter 'prefix' is wrong: it is empty
            prefix: 0.0.0.0/0  | match: covered   | 6 | it needs the parameter 'prefix'
            AS64501            | north            | 7 | the filter 'peer_asn' is wrong
            view: in-post      | as_path: (1      | 8 | the filter 'as_path' is wrong
            view: in-post      | at: -1h          | 8 | 'at' cannot be used here
            fewer_than: 1      | fewer_than: 0    | 9 | from 1 to
            fewer_than: 1      | fewer_than: 90%  | 9 | no share
            fewer_than: 1      | more_than: 10001 | 9 | choose whole tables
            fewer_than: 1      | for: 1m          | 4 | either 'fewer_than' or 'more_than'
            severity: critical | more_than: 5     | 4 | either 'fewer_than' or 'more_than'
            """)
    void anErrorNamesItsLineAndCause(String good, String bad, int line, String cause) {
        assertThatThrownBy(() -> read(EXAMPLE.replace(good, bad)))
                .hasMessageStartingWith("line " + line + ": ")
                .hasMessageContaining(cause);
    }
}
