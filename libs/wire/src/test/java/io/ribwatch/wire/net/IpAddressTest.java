package io.ribwatch.wire.net;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bytes.ByteReader;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpAddressTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            255.0.2.1, 255.0.2.1
            2001:0DB8:0:0:0:0:0:1, 2001:db8::1
            0:0:0:0:0:0:0:0, ::
            1:0:0:2:0:0:3:4, 1::2:0:0:3:4
            1:0:0:2:0:0:0:3, 1:0:0:2::3
            1::3:4:5:6:7:8, 1:0:3:4:5:6:7:8
            ::ffff:c000:201, ::ffff:192.0.2.1
            64:ff9b::192.0.2.1, 64:ff9b::c000:201
            """)
    void canonicalText(String text, String canonical) throws Exception {
        IpAddress address = IpAddress.parse(text);
        assertThat(address).hasToString(canonical);
        assertThat(IpAddress.readWhole(new ByteReader(address.toBytes(), "an address")))
                .isEqualTo(address);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "edge1",
                "1.2.3",
                "1.2.3.4.5",
                "1.2.3.256",
                "1.2.3.04",
                "1::2::3",
                ":::",
                "1:2:3:4:5:6:7",
                "1:2:3:4::5:6:7:8",
                "12345::",
                "fe80::1%eth0"
            })
    void refused(String text) {
        assertThat(IpAddress.tryParse(text)).isEmpty();
    }

    @Test
    void orderIsUnsignedWithIpv4First() {
        assertThat(Stream.of("1.0.0.0", "200.0.0.0", "::1", "::8000:0:0:0", "ff00::")
                        .map(IpAddress::parse)
                        .toList())
                .isSorted();
    }
}
