package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Wire.assertJson;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RtcFormatTest {
    private static final String WHOLE = "60 fa56ea01 0002fbf400000001";

    @Test
    void aWholeTargetReadsAsItsExtendedCommunity() throws Exception {
        assertJson(Wire.route(Family.RTC, WHOLE).details(), """
                {'length': 96, 'origin_asn': 4200000001, 'route_target': 'target:64500:1',
                 'text': 'target:64500:1 from AS4200000001'}""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            00                           | default
            20 0000fbf5                  | any target from AS64501
            28 0000fbf5 01               | 0x0100000000000000/8 from AS64501
            40 0000fbf5 0002fbf4         | target:64500:0/32 from AS64501
            5c 0000fbf5 0002fbf40000001f | target:64500:16/60 from AS64501
            60 0000fbf5 0102c00002010007 | target:192.0.2.1:7 from AS64501
            60 0000fbf5 060202005e000001 | es-import:02:00:5e:00:00:01 from AS64501
            """)
    void everyLengthHasAText(String field, String text) throws Exception {
        assertThat(Wire.route(Family.RTC, field).details()).containsEntry("text", text);
    }

    @Test
    void aPrefixIsKnownByItsLengthButNotByTheBitsBeyondIt() throws Exception {
        assertThat(Wire.route(Family.RTC, "5c 0000fbf5 0002fbf40000001f").key())
                .isEqualTo(
                        Wire.route(Family.RTC, "5c 0000fbf5 0002fbf400000010").key())
                .isNotEqualTo(
                        Wire.route(Family.RTC, "5d 0000fbf5 0002fbf400000010").key());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 31, 97})
    void aPrefixEndsNeitherInsideTheAsNorBeyondTheTarget(int bits) {
        assertThatThrownBy(() -> Wire.routes(Family.RTC, "%02x".formatted(bits) + "00".repeat(13)))
                .hasMessage("no route-target prefix is " + bits + " bits long");
    }

    /** The default would say that the peer asks for the routes of every VPN. */
    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aPathIdThatWasNotNegotiatedIsNoDefault(int pathId) throws Exception {
        NlriList list = PathIdGuess.startingFrom(false)
                .read(Wire.reader("%08x".formatted(pathId) + WHOLE), new RtcFormat(), false);
        assertThat(list.routes())
                .extracting(route -> route.pathId() + " " + route.details().get("route_target"))
                .containsExactly(pathId + " target:64500:1");
    }
}
