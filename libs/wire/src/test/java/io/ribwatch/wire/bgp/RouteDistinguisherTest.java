package io.ribwatch.wire.bgp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteDistinguisherTest {
    @ParameterizedTest
    @CsvSource({
        "0000fbf4ffffffff, 64500:4294967295",
        "0001c00002010007, 192.0.2.1:7",
        "0002fa56ea000007, 4200000000:7",
        "ffff000000000001, 0xffff000000000001"
    })
    void textReadsBack(String bytes, String text) throws Exception {
        RouteDistinguisher rd = RouteDistinguisher.read(Wire.reader(bytes));
        assertThat(rd).hasToString(text);
        assertThat(RouteDistinguisher.readings(text)).containsExactly(rd);
    }

    @Test
    void smallNumbersHaveTwoReadings() {
        assertThat(RouteDistinguisher.readings("1:2"))
                .extracting(RouteDistinguisher::value)
                .containsExactly(0x0000000100000002L, 0x0002000000010002L);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "1", "70000:70000", "192.0.2.1:70000", "192.0.2:1", "4294967296:1"})
    void refused(String text) {
        assertThatThrownBy(() -> RouteDistinguisher.readings(text)).isInstanceOf(IllegalArgumentException.class);
    }
}
