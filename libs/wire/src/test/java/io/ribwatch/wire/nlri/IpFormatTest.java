package io.ribwatch.wire.nlri;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class IpFormatTest {
    private static final Family VPN = new Family(1, Family.SAFI_VPN);

    @Test
    void aStackEndsAtItsBottomBit() throws Exception {
        assertThat(Wire.route(new Family(1, Family.SAFI_LABELED), "48 000100 000111 cb0071")
                        .labels())
                .containsExactly(16, 17);
        assertThat(Wire.route(VPN, "88 000100 000111" + Samples.RD + "cb0071").labels())
                .containsExactly(16, 17);
    }

    @Test
    void aLoneLabelWithoutTheBottomBitDoesNotSwallowTheDistinguisher() throws Exception {
        Nlri route = Wire.route(VPN, "70 000100" + Samples.RD + "cb0071");
        assertThat(route.labels()).containsExactly(16);
        assertThat(route.rd()).hasToString("64500:1");
        assertThat(route.prefix()).hasToString("203.0.113.0/24");
    }

    @ParameterizedTest
    @ValueSource(strings = {"70 800000", "70 000000", "70 000100", "70 000101", "88 000100 000111", "88 000000 000111"})
    void aWithdrawalMayHaveAnyLabels(String start) throws Exception {
        Nlri route = NlriFormat.of(VPN).read(Wire.reader(start + Samples.RD + "cb0071"), 0, true);
        assertThat(route.rd() + " " + route.prefix()).isEqualTo("64500:1 203.0.113.0/24");
    }

    @ParameterizedTest
    @CsvSource(textBlock = """
            # One field of any value, though the prefix's third byte looks like the bottom of a stack.
            1, 4,   30 000100 cb0071,                        203.0.113.0/24
            1, 4,   38 123450 c6336580,                      198.51.101.128/32
            2, 4,   48 000100 20010db80001,                  2001:db8:1::/48
            1, 128, 70 000100 0000010000000001 cb0071,       203.0.113.0/24
            2, 128, 88 000100 0000fbf400010001 20010db80001, 2001:db8:1::/48
            1, 4,   18 000100,                               0.0.0.0/0
            1, 4,   30 800000 f00001,                        240.0.1.0/24
            2, 4,   98 000000 00000000000000000000ffff2d000001, ::ffff:45.0.0.1/128
            # The whole stack.
            1, 4,   48 000100 000111 cb0071,                 203.0.113.0/24
            1, 4,   38 000100 000111 0a,                     10.0.0.0/8
            1, 4,   30 000100 000111,                        0.0.0.0/0
            2, 4,   60 03e810 05dc11 20010db80001,           2001:db8:1::/48
            2, 128, a0 000100 000111 0000fbf400000001 20010db80001, 2001:db8:1::/48
            """)
    void aWithdrawalNamesItsOwnPrefix(int afi, int safi, String nlri, String prefix) throws Exception {
        assertThat(NlriList.read(Wire.reader(nlri), NlriFormat.of(new Family(afi, safi)), false, true)
                        .routes())
                .map(route -> route.prefix().toString())
                .containsExactly(prefix);
    }

    @Test
    void anAnnouncedLoneLabelWithoutTheBottomBitDoesNotSwallowThePrefix() throws Exception {
        assertThat(Wire.route(new Family(1, Family.SAFI_LABELED), "30 000100 cb0071")
                        .prefix())
                .hasToString("203.0.113.0/24");
        Nlri route = Wire.route(new Family(2, Family.SAFI_LABELED), "48 000100 20010db80001");
        assertThat(route.labels() + " " + route.prefix()).isEqualTo("[16] 2001:db8:1::/48");
    }
}
