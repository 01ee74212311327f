package io.ribwatch.wire.nlri;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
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
}
