package io.ribwatch.wire.attribute;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.Update;
import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AttributeDecoderTest {
    @ParameterizedTest
    @CsvSource({
        "01000000fbf5 01000000fbff, 64501 64511",
        "01000000fbf5 03000000fbff, 64501 64511 64511 64511",
        "00000000fbf5 01000000fbff, 64511",
        "01800000fde9 01800000fdea 00800000fbf4 01000000fbff, (65001 65002) 64511"
    })
    void aBgpsecRoutesPathComesFromItsSecurePath(String hops, String path) throws Exception {
        Update update = Wire.read(Samples.bgpsec(hops.split(" ", -1)));
        assertThat(update.faults()).isEmpty();
        assertThat(update.announcements().get(0).attributes().asPath()).hasToString(path);
    }

    @Test
    void aBadOrEndlessSecurePathWithdrawsTheRoute() throws Exception {
        for (byte[] bytes : new byte[][] {
            Samples.bgpsec(),
            Samples.bgpsec("01000000fb"),
            Samples.bgpsec("01000000fbf5 01000000fbff"),
            Samples.bgpsec(Collections.nCopies(70, "ff000000fbf5").toArray(String[]::new))
        }) {
            Update update = Wire.read(bytes);
            assertThat(update.announcements()).isEmpty();
            assertThat(update.withdrawals()).hasSize(1);
            assertThat(update.faults()).singleElement().asString().contains("malformed BGPsec_PATH");
        }
    }

    @Test
    void aRepeatedLargeCommunityIsTheSameAsOne() throws Exception {
        String first = "0000fbf5 00000001 00000002";
        String second = "0000fbf5 00000001 00000001";
        PathAttributes repeated = Wire.attributes(AttributeType.LARGE_COMMUNITIES, first + second + first);
        assertThat(repeated.largeCommunities()).containsExactly("64501:1:2", "64501:1:1");
        assertThat(repeated.digest())
                .isEqualTo(Wire.attributes(AttributeType.LARGE_COMMUNITIES, first + second)
                        .digest());
    }
}
