package io.ribwatch.wire.bgp;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.UpdateWriter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamilyTest {
    @ParameterizedTest
    @CsvSource({
        "afi1-safi5, ipv4-mvpn",
        "afi2-safi5, ipv6-mvpn",
        "afi1-safi73, ipv4-sr-policy",
        "afi2-safi73, ipv6-sr-policy",
        "afi1-safi132, rtc",
        "afi1-safi134, ipv4-vpn-flowspec",
        "afi2-safi134, ipv6-vpn-flowspec"
    })
    void aFamilyIsKnownByItsNumbersAndItsNameAndHasAnEndOfRib(String numbers, String name) throws Exception {
        Family family = Family.parse(numbers);
        assertThat(family).hasToString(name).isEqualTo(Family.parse(name));
        assertThat(Wire.read(UpdateWriter.endOfRib(family)).endOfRib()).isEqualTo(family);
    }
}
