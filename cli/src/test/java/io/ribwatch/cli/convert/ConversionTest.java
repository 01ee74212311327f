package io.ribwatch.cli.convert;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.alertfile.AlertFile;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConversionTest {
    private static final String FILE = """
            10.1.0.0/16:
              description: "Ours\\nwatch: ${SECRET}"
              asn: 64500
              ignoreMorespecifics: false
              group: noc
            10.1.9.0/24:
              description: Delegated
              asn: [64600, 64500]
              ignoreMorespecifics: true
              ignore: true
            10.2.0.0/16: {description: Sold, asn: 64700, ignoreMorespecifics: false, ignore: true}
            '2001:DB8::/32':
              description: 6
              asn: 64501
              ignoreMorespecifics: true
              excludeMonitors: [withdrawal-detection, rpki-monitor]
              path: {match: ".*64666$", matchDescription: scrubbed}
              colour: blue
            10.3.0.1/16: {description: x, asn: 64501, ignoreMorespecifics: false, includeMonitors: [basic-hijack-detection]}
            options:
              monitorASns:
                '64500': {group: default, upstreams: [64502, 64503], downstreams: [64600]}
                64501:
                  upstreams:
              generate: {asnList: [64500]}
            """;

    private static Conversion convert(String text) throws IOException {
        return new Conversion(BgpalerterFile.read(new ByteArrayInputStream(text.getBytes(UTF_8))));
    }

    private static AlertFile alerts(Conversion conversion) throws IOException {
        return AlertFile.read(new ByteArrayInputStream(conversion.yaml().getBytes(UTF_8)), Map.of());
    }

    @Test
    void makesAGoodAlertFile() throws IOException {
        Conversion conversion = convert(FILE);
        assertThat(conversion.yaml().lines().filter(line -> !line.startsWith("  #")))
                .containsExactly(
                        "watch:",
                        "  - {prefix: \"10.1.0.0/16\", origins: [64500], upstreams: [64502, 64503]}",
                        "  - {prefix: \"10.1.9.0/24\", origins: [64500, 64600], max_length: 32, min_peers: 0}",
                        "  - {prefix: \"2001:db8::/32\", origins: [64501], max_length: 128, min_peers: 0}",
                        "  - {prefix: \"10.3.0.0/16\", origins: [64501], max_length: 32, min_peers: 0}",
                        "  - {asn: 64500, upstreams: [64502, 64503]}",
                        "  - {asn: 64501}");
        assertThat(alerts(conversion).watch()).hasSize(6);
        assertThat(alerts(convert("10.2.0.0/16: {asn: 1, ignore: true}")).watch())
                .isEmpty();
    }

    @Test
    void namesWhatItCannotCarryOver() throws IOException {
        Conversion conversion = convert(FILE);
        assertThat(String.join("\n", conversion.notes()))
                .contains(
                        "10.1.0.0/16: a more-specific from the right origin",
                        "10.1.0.0/16: the group 'noc'",
                        "10.1.9.0/24: part of a watched prefix cannot be ignored",
                        "10.1.9.0/24: only some of its origins have upstreams",
                        "10.2.0.0/16: it is ignored",
                        "10.3.0.0/16: its host bits were set",
                        "2001:db8::/32: ignoreMorespecifics",
                        "2001:db8::/32, 10.3.0.0/16: the monitor 'rpki-monitor'",
                        "2001:db8::/32: its path rules",
                        "2001:db8::/32: the key 'colour'",
                        "AS64500: downstreams",
                        "AS64501: an empty list of upstreams",
                        "options.generate: ")
                .doesNotContain("'default'");
        assertThat(conversion.yaml()).contains("  # Delegated\n", "  # AS64500: downstreams are left out");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            10.1.9.0/24: | 10.1.9.0/33: | line 6: the length of 10.1.9.0 must be 0 to 32
            10.1.9.0/24: | 10.1.0.0/16: | line 6: '10.1.0.0/16' is given twice
            asn: 64700   | asn: []      | line 11: 'asn' is empty
            asn: 64500   | as: 64500    | line 2: 'asn' is missing
            """)
    void aFaultNamesItsLine(String good, String bad, String message) {
        assertThatThrownBy(() -> convert(FILE.replace(good, bad))).hasMessageContaining(message);
    }
}
