package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.MAC_IP;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PathIdGuessTest {
    private static final String UNKNOWN = Wire.tlv("0b", 1, "0000 0b04 00000000");

    /** Reads as three prefixes, or as the last of them with a path ID: only the guess decides. */
    private static final String AMBIGUOUS = "00 100a00 080a";

    private static NlriList read(PathIdGuess guess, Family family, String field) throws MalformedException {
        return guess.read(Wire.reader(field), NlriFormat.of(family), false);
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void everyFamilyIsReadWhateverWasNegotiated(boolean negotiated) throws Exception {
        Map<Family, String> fields = Map.of(
                Family.IPV4_UNICAST,
                "18 cb0071",
                Family.EVPN,
                MAC_IP,
                Samples.FLOW4,
                "08 0118c00002 038106",
                new Family(1, Family.SAFI_VPN_FLOWSPEC),
                "10" + Samples.RD + "0118c00002 038106",
                new Family(1, Family.SAFI_MVPN),
                "010c" + Samples.RD + "c0000201",
                new Family(1, Family.SAFI_SR_POLICY),
                "60 00000001 00000064 c0000201",
                Family.RTC,
                "60 0000fbf4 0002fbf400000001",
                Family.LINK_STATE,
                Wire.tlv(1, "02 0000000000000000" + Samples.LOCAL_NODE));
        for (Map.Entry<Family, String> field : fields.entrySet()) {
            assertThat(read(PathIdGuess.startingFrom(negotiated), field.getKey(), field.getValue())
                            .routes())
                    .extracting(Nlri::pathId)
                    .containsExactly(0L);
            assertThat(read(PathIdGuess.startingFrom(negotiated), field.getKey(), "00000001" + field.getValue())
                            .routes())
                    .extracting(Nlri::pathId)
                    .containsExactly(1L);
        }
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void unknownTypesAloneDoNotFlipTheGuess(boolean pathIds) throws Exception {
        PathIdGuess guess = PathIdGuess.startingFrom(pathIds);
        assertThat(read(guess, Family.EVPN, (pathIds ? "00000001" : "") + UNKNOWN)
                        .skipped())
                .isEqualTo(1);
        assertThat(read(guess, Family.IPV4_UNICAST, AMBIGUOUS).routes()).hasSize(pathIds ? 1 : 3);
    }

    @Test
    void anUnknownTypeBesideAKnownOneDoesNotBlockTheRetry() throws Exception {
        NlriList list = read(PathIdGuess.startingFrom(false), Family.EVPN, "00000001" + UNKNOWN + "00000002" + MAC_IP);
        assertThat(list.routes()).extracting(Nlri::pathId).containsExactly(2L);
    }

    @Test
    void aKnownRouteThatLooksUnknownBehindAPathIdIsStillRead() throws Exception {
        String route = Wire.tlv("03", 1, "0001 0a0d0001 0001 00000000 20 c0000201");
        assertThat(read(PathIdGuess.startingFrom(true), Family.EVPN, route).routes())
                .hasSize(1);
    }
}
