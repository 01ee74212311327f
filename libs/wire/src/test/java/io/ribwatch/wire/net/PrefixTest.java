package io.ribwatch.wire.net;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bytes.ByteReader;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PrefixTest {
    @ParameterizedTest
    @CsvSource({
        "192.0.2.255/25, 192.0.2.128/25",
        "192.0.2.1, 192.0.2.1/32",
        "1.2.3.4/0, 0.0.0.0/0",
        "::ffff:0:0:1/65, ::8000:0:0:0/65",
        "1:2:3:4:5::/64, 1:2:3:4::/64",
        "::1, ::1/128"
    })
    void hostBitsAreClearedAndTheWireFormReadsBack(String text, String canonical) throws Exception {
        Prefix prefix = Prefix.parse(text);
        assertThat(prefix).hasToString(canonical);
        assertThat(Prefix.read(
                        new ByteReader(prefix.significantBytes(), "a prefix"),
                        prefix.length(),
                        prefix.address().v6()))
                .isEqualTo(prefix);
    }

    @ParameterizedTest
    @ValueSource(strings = {"10.0.0.0/33", "::/129", "10.0.0.0/-1", "10.0.0.0/", "/8"})
    void refused(String text) {
        assertThatThrownBy(() -> Prefix.parse(text)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void coverStaysWithinAVersion() {
        assertThat(Prefix.parse("0.0.0.0/0").contains(IpAddress.parse("192.0.2.1")))
                .isTrue();
        assertThat(Prefix.parse("0.0.0.0/0").contains(IpAddress.parse("::"))).isFalse();
        assertThat(Prefix.parse("192.0.0.0/2").supernets())
                .isSorted()
                .hasToString("[0.0.0.0/0, 128.0.0.0/1, 192.0.0.0/2]");
    }
}
