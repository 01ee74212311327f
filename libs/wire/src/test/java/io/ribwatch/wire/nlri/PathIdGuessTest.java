package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.MAC_IP;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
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

    private static List<String> routes(PathIdGuess guess, Family family, String field) throws MalformedException {
        return read(guess, family, field).routes().stream()
                .map(route -> route.pathId() + " " + route.prefix())
                .toList();
    }

    @Test
    void aFieldThatReadsBothWaysIsReadAsNegotiated() throws Exception {
        assertThat(routes(PathIdGuess.startingFrom(true), Family.IPV4_UNICAST, "18c63364 18cb0071"))
                .containsExactly(0x18c63364 + " 203.0.113.0/24");
        assertThat(routes(PathIdGuess.startingFrom(true), Family.IPV4_UNICAST, "18c63364 00"))
                .containsExactly(0x18c63364 + " 0.0.0.0/0");
        assertThat(routes(PathIdGuess.startingFrom(false), Family.IPV6_UNICAST, "00 0320 2820010db801"))
                .containsExactly("0 ::/0", "0 2000::/3", "0 2001:db8:100::/40");
    }

    @Test
    void oneDamagedFieldDoesNotTurnATableThatHasShownItsWay() throws Exception {
        PathIdGuess guess = PathIdGuess.startingFrom(true);
        read(guess, Family.IPV4_UNICAST, "e0000002 18c00002");
        read(guess, Family.IPV4_UNICAST, "18c63364");
        assertThat(routes(guess, Family.IPV4_UNICAST, "18c63364 18cb0071")).hasSize(1);
    }

    @Test
    void aTableThatHasOnlyEverContradictedItsNegotiationIsReadItsOwnWay() throws Exception {
        PathIdGuess guess = PathIdGuess.startingFrom(true);
        read(guess, Family.IPV4_UNICAST, "18c63364");
        assertThat(routes(guess, Family.IPV4_UNICAST, "18c63364 18cb0071")).hasSize(2);
    }

    @Test
    void oneDamagedFieldAtTheStartDoesNotKeepATableFromItsNegotiation() throws Exception {
        PathIdGuess guess = PathIdGuess.startingFrom(true);
        read(guess, Family.IPV4_UNICAST, "18c63364");
        assertThat(routes(guess, Family.IPV4_UNICAST, "e0000002 18c00002"))
                .containsExactly(0xe0000002L + " 192.0.2.0/24");
        assertThat(routes(guess, Family.IPV4_UNICAST, "18c63364 18cb0071")).hasSize(1);
    }

    @Test
    void damagedBytesDoNotBecomeADefaultRoute() {
        assertThatThrownBy(() -> read(PathIdGuess.startingFrom(false), Family.IPV4_UNICAST, "21cb0071 00"))
                .isInstanceOf(MalformedException.class);
    }

    /** Half of the IDs start like a prefix, which is what makes a field readable both ways. */
    @Property(seed = "7911", tries = 3000)
    void whatWasNegotiatedAndSentIsReadWhateverTheIdsAndPrefixes(
            @ForAll long seed, @ForAll boolean pathIds, @ForAll boolean v6, @ForAll boolean withdrawn)
            throws Exception {
        Random random = new Random(seed);
        PathIdGuess guess = PathIdGuess.startingFrom(pathIds);
        NlriFormat format = NlriFormat.of(v6 ? Family.IPV6_UNICAST : Family.IPV4_UNICAST);
        for (int update = 0; update < 5; update++) {
            Map<Prefix, Long> sent = new LinkedHashMap<>();
            for (int left = 1 + random.nextInt(3); left > 0; left--) {
                byte[] address = new byte[16];
                random.nextBytes(address);
                int length = random.nextBoolean() ? 8 * random.nextInt(4) : random.nextInt(v6 ? 129 : 33);
                long id = random.nextBoolean()
                        ? random.nextLong(1L << 32)
                        : ((8L * random.nextInt(4)) << 24) + random.nextInt(1 << 24);
                sent.put(Prefix.read(new ByteReader(address, "an address"), length, v6), pathIds ? id : 0);
            }
            ByteWriter field = new ByteWriter();
            sent.forEach((prefix, id) ->
                    field.unsigned(id, pathIds ? 4 : 0).u8(prefix.length()).bytes(prefix.significantBytes()));

            assertThat(guess.read(new ByteReader(field.toBytes(), "the field"), format, withdrawn)
                            .routes())
                    .map(route -> Map.entry(route.prefix(), route.pathId()))
                    .containsExactlyElementsOf(sent.entrySet());
        }
    }
}
