package io.ribwatch.network;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetworkFileTest {
    private static final String FILE = """
            asns: [64500, 65001]
            neighbors:
              - {asn: 64501, name: North, role: provider, tags: {site: ams}}
              - {asn: 64600, router: edge1, address: "2001:db8::9", role: route-server, max_prefixes: 100, except: [bogon]}
            communities:
              - {community: "64500:666", name: Blackhole, blackhole: true}
              - {community: "64500:1:2"}
              - {community: "target:64500:1"}
              - {community: no-export}
            bogons: {except: [198.18.0.0/15, AS64496-AS64511, 65000]}
            internet_vrfs: ["64500:1", internet]
            """;

    @Test
    void itsNormalFormsReadBackEqual() {
        for (NetworkFile file : List.of(NetworkFile.of(FILE), NetworkFile.EMPTY)) {
            assertThat(NetworkFile.of(NetworkText.json(file))).isEqualTo(file);
            assertThat(NetworkFile.of(NetworkText.yaml(file))).isEqualTo(file);
        }
        assertThat(NetworkText.json(NetworkFile.EMPTY)).isEqualTo("{}");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "null",
                "No",
                "007",
                "1e3",
                "a: b # c",
                "\"q\" \\ 'r'",
                "${HOME}",
                "*x",
                "!x",
                "<<",
                "Zürich 東京",
                "a \u2028 b",
                "a\u00a0b",
                "\uD83D\uDE00",
                "a\uFEFF\uFFFE"
            })
    void anyNameStaysText(String name) {
        NeighborEntry entry = new NeighborEntry(
                new NeighborEntry.Selector(64501L, null, null), name, null, Map.of("null", name), null, Set.of());
        NetworkFile file = new NetworkFile(List.of(), List.of(entry), List.of(), Bogons.ALL, List.of());
        assertThat(NetworkFile.of(NetworkText.json(file))).isEqualTo(file);
        assertThat(NetworkFile.of(NetworkText.yaml(file, List.of(name + "\nasns: 1"), each -> List.of(name))))
                .isEqualTo(file);
    }

    @Test
    void readsItAsPeopleWriteIt() throws IOException {
        String typed = FILE.replace("[64500, 65001]", "AS64500, as65001")
                .replace("provider", "Transit")
                .replace("route-server", "route server")
                .replace("edge1", "EDGE1")
                .replace("2001:db8::9", "2001:DB8:0::9")
                .replace("max_prefixes", "Max-Prefixes")
                .replace("[bogon]", "bogon")
                .replace("true", "yes")
                .replace("\"64500:666\"", "64500:666")
                .replace("\n", "\r\n");
        assertThat(NetworkFile.read(new ByteArrayInputStream(typed.getBytes(UTF_16))))
                .isEqualTo(NetworkFile.of(FILE));
    }

    @Test
    void readsJsonAsOtherProgramsWriteIt() {
        assertThat(NetworkFile.of("{\n\t\"bogons\":{\n\t\t\"except\":[\"198.18.0.0\\/15\"]\n\t},\n\t\"asns\":null\n}"))
                .isEqualTo(NetworkFile.of("bogons: {except: 198.18.0.0/15}"));
    }

    @Test
    void hundredsOfNeighboursCanShareTheirKeys() {
        String file = "neighbors:\n  - &customer {asn: 1, role: customer}\n"
                + IntStream.rangeClosed(2, 300)
                        .mapToObj(asn -> "  - {<<: *customer, asn: " + asn + "}\n")
                        .collect(Collectors.joining());
        assertThat(NetworkFile.of(file).neighbors()).hasSize(300).allMatch(entry -> entry.role() != null);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            neighbors:      | neighbours:       | line 2: 'neighbours' is unknown; did you mean 'neighbors'?
            provider        | upstream          | line 3: 'upstream' is unknown; use one of provider,
            `asn: 64501, `  | ``                | line 3: a neighbour needs an 'asn', a 'router' or an 'address'
            64501           | 4294967296        | line 3: '4294967296' is not an AS number
            site            | si.te             | line 3: a tag's name must be
            router: edge1   | router: ""        | line 4: a router's name must be
            100             | 0                 | line 4: '0' is not a whole number from 1
            [bogon]         | [peer-down]       | line 4: 'peer-down' is unknown
            64500:1:2       | 64500:666         | line 7: 64500:666 is listed twice
            198.18.0.0/15   | 198.18.0.1/15     | line 10: '198.18.0.1/15' has host bits set
            AS64496-AS64511 | AS64511-AS64496   | line 10: the range 'AS64511-AS64496' ends before it begins
            "64500:1",      | "64500:x",        | line 11: '64500:x' is not of the form
            {site: ams}}    | {site: ams}       | line 4: this is not valid YAML
            """)
    void aFaultNamesItsLineAndCause(String good, String bad, String message) {
        assertThatThrownBy(() -> NetworkFile.of(FILE.replace(good, bad))).hasMessageContaining(message);
    }

    @Test
    void refusesTwoEntriesForTheSameSessionsAndAFileThatCouldNotBeSentAgain() {
        assertThatThrownBy(() -> NetworkFile.of("neighbors:\n- asn: 64501\n- asn: AS64501"))
                .hasMessageContaining("line 3: the neighbour AS64501 is listed twice");
        String large = IntStream.rangeClosed(1, 11_000)
                .mapToObj(asn -> "- {asn: " + asn + ", name: " + "東".repeat(100) + "}\n")
                .collect(Collectors.joining("", "neighbors:\n", ""));
        assertThatThrownBy(() -> NetworkFile.of(large)).hasMessageContaining("more than 3000000 bytes as JSON");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            {asns: x}                          | true
            {Neighbours: [], typo: 1}          | true
            {}                                 | false
            {watch: [], rules: {}, bogons: {}} | false
            {asns: [                           | false
            """)
    void isToldFromAnAlertFileByItsKeys(String text, boolean expected) {
        assertThat(NetworkFile.isOne(new ByteArrayInputStream(text.getBytes(UTF_8))))
                .isEqualTo(expected);
    }
}
