package io.ribwatch.collector.bgp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.collector.CollectorSettings;
import io.ribwatch.settings.Environment;
import io.ribwatch.wire.bgp.BgpNeighbor;
import io.ribwatch.wire.net.IpAddress;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NeighborsTest {
    private static final String PASSWORDS = "RIBWATCH_COLLECTOR_BGP_PASSWORDS";
    private static final IpAddress EDGE = IpAddress.parse("192.0.2.1");
    private static final IpAddress OWN = IpAddress.parse("192.0.2.10");
    private static final Duration TIMEOUT = Duration.ofSeconds(30);

    private record Settings(
            Optional<List<String>> neighbors,
            int port,
            Optional<String> asn,
            Optional<String> routerId,
            Duration holdTime)
            implements CollectorSettings.Bgp {}

    private static Neighbors neighbors(String list, String asn, String routerId, Map<String, String> variables) {
        Settings settings = new Settings(
                Optional.of(List.of(list.split(",", -1))),
                179,
                Optional.ofNullable(asn),
                Optional.ofNullable(routerId),
                Duration.ofSeconds(90));
        return new Neighbors(settings, TIMEOUT, new Environment(variables));
    }

    @Test
    void withoutAnAsOrAnIdOfItsOwnTheCollectorIsInternalAndGoesByItsAddress() {
        Neighbors neighbors = neighbors("edge1@192.0.2.1=AS64500", null, null, Map.of());
        BgpNeighbor edge = neighbors.at(EDGE).orElseThrow();

        assertThat(edge).isEqualTo(new BgpNeighbor("edge1", EDGE, 64500));
        assertThat(neighbors.facing(edge, OWN)).isEqualTo(new BgpSession.Local(64500, OWN, 90, TIMEOUT));
        assertThat(neighbors.at(OWN)).isEmpty();
    }

    @Test
    void anAddressIsFoundInAnySpellingAndAPasswordIsTheRestOfItsLine(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("md5"), "\r\n2001:db8:0::1= a=b, $c \t\r\n");
        Neighbors neighbors = neighbors(
                "192.0.2.1=64500, 2001:DB8::1=4200000001",
                "65001",
                "192.0.2.10",
                Map.of(PASSWORDS + "_FILE", file.toString()));
        IpAddress address = IpAddress.parse("2001:db8::1");

        assertThat(neighbors.passwords()).containsOnlyKeys(address);
        assertThat(neighbors.passwords().get(address)).asString(UTF_8).isEqualTo(" a=b, $c");
        assertThat(neighbors.facing(neighbors.at(address).orElseThrow(), IpAddress.parse("2001:db8::10")))
                .isEqualTo(new BgpSession.Local(65001, OWN, 90, TIMEOUT));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            192.0.2.1                   |     |         | neighbors: '192.0.2.1' is not ADDRESS=AS
            edge1.example.net=64500     |     |         | neighbors: 'edge1.example.net' is not a router's IP address
            fe80::1=64500               |     | 1.1.1.1 | is a link-local one
            192.0.2.1=4294967296        |     |         | neighbors: '4294967296' is not an AS number
            192.0.2.1=23456             |     |         | neighbors: '23456' is not an AS number
            a@192.0.2.1=1,b@192.0.2.1=2 |     |         | neighbors: 192.0.2.1 is listed twice
            192.0.2.1=64500             | 1.5 |         | asn: '1.5' is not an AS number
            192.0.2.1=64500             |     | ::1     | router-id: '::1' is not an IPv4 address
            2001:db8::1=64500           |     |         | router-id: it must be set for a neighbour with an IPv6
            """)
    void aBadSettingIsNamed(String list, String asn, String routerId, String message) {
        assertThatThrownBy(() -> neighbors(list, asn, routerId, Map.of()))
                .hasMessageStartingWith("Bad setting ribwatch.collector.bgp.")
                .hasMessageContaining(message);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            sesame                            | line 1 of RIBWATCH_COLLECTOR_BGP_PASSWORDS is not ADDRESS=PASSWORD
            sesame=192.0.2.1                  | is not ADDRESS=PASSWORD
            192.0.2.2=sesame                  | is for 192.0.2.2, which is not in ribwatch.collector.bgp.neighbors
            192.0.2.1=                        | a password of 1 to 80 bytes
            192.0.2.1=sesame*                 | a password of 1 to 80 bytes
            192.0.2.1=sesame;192.0.2.1=sesame | line 2 of RIBWATCH_COLLECTOR_BGP_PASSWORDS gives 192.0.2.1 a second
            """)
    void aBadPasswordIsNamedByItsLineAndNeverQuoted(String lines, String message) {
        String text = lines.replace(';', '\n').replace("*", "x".repeat(75));

        assertThatThrownBy(() -> neighbors("192.0.2.1=64500", null, null, Map.of(PASSWORDS, text)))
                .hasMessageContaining(message)
                .hasMessageNotContaining("sesame")
                .hasNoCause();
    }
}
