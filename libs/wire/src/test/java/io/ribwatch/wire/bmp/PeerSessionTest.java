package io.ribwatch.wire.bmp;

import static io.ribwatch.wire.samples.Samples.PEER;
import static io.ribwatch.wire.samples.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Station;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.UpdateWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the session and the view bear on what an UPDATE means. */
class PeerSessionTest {
    private static final String ORIGIN = "40010100";
    private static final String PATH = "40020a 0202 0000fbf5 0000fbff";
    private static final String NEXT_HOP = "400304 c0000201";
    private static final byte[] NEW_SPEAKERS = PEER.up(64500);
    private static final byte[] OLD_PEER = PEER.up(
            BmpWriter.open(64500, new byte[0]),
            BgpMessage.write(BgpMessage.OPEN, hex("04 fbf5 005a c0000201 00")),
            new byte[0]);

    /** Announces 203.0.113.0/24. */
    private static byte[] update(String attributes) {
        return BgpMessage.write(BgpMessage.UPDATE, hex("0000" + Wire.tlv("", 2, attributes) + "18 cb0071"));
    }

    private static Station read(byte[]... messages) throws MalformedException {
        return new Station().feed(messages);
    }

    private static PathAttributes attributes(Station station) {
        return station.updates.get(0).announcements().get(0).attributes();
    }

    @Test
    void as4AttributesCountOnlyWhereASpeakerMayBeOld() throws Exception {
        byte[] update = update(ORIGIN + "40020a 0202 0000fbf5 00005ba0" + NEXT_HOP
                + "c00708 00005ba0 c0000201  c01106 0201 00010000  c01208 00010000 c0000201");

        for (View view : new View[] {View.IN_PRE, View.IN_POST}) {
            Station station = read(NEW_SPEAKERS, PEER.in(view).monitor(update));
            assertThat(attributes(station).asPath()).hasToString("64501 23456");
            assertThat(attributes(station).aggregator().asn()).isEqualTo(23456);
            assertThat(station.faults).hasSize(2).allMatch(cause -> cause.contains("discarded"));
        }
        BmpWriter locRib = PEER.in(View.LOC_RIB);
        for (Station station : new Station[] {
            read(OLD_PEER, PEER.monitor(update)),
            read(PEER.monitor(update)),
            read(NEW_SPEAKERS, PEER.down(4, new byte[0]), OLD_PEER, PEER.monitor(update)),
            read(locRib.up(64500), locRib.monitor(update))
        }) {
            assertThat(attributes(station).asPath()).hasToString("64501 65536");
            assertThat(attributes(station).aggregator().asn()).isEqualTo(65536);
        }
    }

    @Test
    void aTwoOctetPathBetweenNewSpeakersIsMalformedUnlessTheRouterFlagsIt() throws Exception {
        byte[] update = update(ORIGIN + "400206 0202 fbf5 fbff" + NEXT_HOP);

        Station refused = read(NEW_SPEAKERS, PEER.monitor(update));
        assertThat(refused.held).isEmpty();
        assertThat(refused.faults).singleElement().asString().contains("malformed AS_PATH");

        assertThat(attributes(read(OLD_PEER, PEER.monitor(update))).asPath()).hasToString("64501 64511");
        assertThat(attributes(read(NEW_SPEAKERS, PEER.withFlags(0x20).monitor(update)))
                        .asPath())
                .hasToString("64501 64511");
    }

    @Test
    void aTwoOctetAggregatorBetweenNewSpeakersIsDiscarded() throws Exception {
        Station station = read(NEW_SPEAKERS, PEER.monitor(update(ORIGIN + PATH + NEXT_HOP + "c00706 fbff c0000201")));
        assertThat(attributes(station).aggregator()).isNull();
    }

    @ParameterizedTest
    @CsvSource({"400503 000064", "c00504 00000064", "800903 c00002", "800a00"})
    void aBadInternalAttributeCostsTheRouteOnlyWithinOurAsOrConfederation(String attribute) throws Exception {
        byte[] route = PEER.monitor(update(ORIGIN + PATH + NEXT_HOP + attribute));
        for (Station external : new Station[] {read(NEW_SPEAKERS, route), read(route)}) {
            assertThat(attributes(external).digest())
                    .isEqualTo(attributes(read(PEER.monitor(update(ORIGIN + PATH + NEXT_HOP))))
                            .digest());
            assertThat(external.faults).singleElement().asString().contains("discarded");
        }
        assertThat(read(PEER.up(64501), route).held).isEmpty();
        assertThat(read(NEW_SPEAKERS, PEER.monitor(update(ORIGIN + "400206 0301 0000fbf5" + NEXT_HOP + attribute)))
                        .held)
                .isEmpty();
    }

    @ParameterizedTest
    @CsvSource({
        "'', NEXT_HOP is missing",
        "400300, NEXT_HOP is missing",
        "400310" + Samples.V6 + ", NEXT_HOP has 16 bytes"
    })
    void anOddNextHopIsCountedAndItsRouteKept(String nextHop, String cause) throws Exception {
        byte[] update = update(ORIGIN + PATH + nextHop);
        Station station = read(NEW_SPEAKERS, PEER.monitor(update));
        assertThat(station.held).hasSize(1);
        assertThat(station.faults).singleElement().asString().contains(cause, "kept");

        byte[] ipv6NextHops = hex("0506 000100010002");
        byte[] up = PEER.up(BmpWriter.open(64500, ipv6NextHops), BmpWriter.open(64501, ipv6NextHops), new byte[0]);
        assertThat(read(up, PEER.monitor(update)).faults).isEmpty();
        assertThat(read(NEW_SPEAKERS, PEER.in(View.IN_POST).monitor(update)).faults)
                .isEmpty();
    }

    @Test
    void anIpv6RouteWithoutANextHopIsCountedAndKept() throws Exception {
        Station station = read(PEER.monitor(UpdateWriter.path(64501)
                .reach(Family.IPV6_UNICAST, new byte[0], hex("20 20010db8"))
                .toBytes()));
        assertThat(station.held).hasSize(1);
        assertThat(station.faults).singleElement().asString().contains("next hop of MP_REACH_NLRI is missing");
    }

    @Test
    void onlyBeforeExportMayMandatoryAttributesBeEmpty() throws Exception {
        byte[] update = update("400100 400200 400300 400500");
        Station station = read(PEER.up(64501), PEER.in(View.OUT_PRE).monitor(update));
        assertThat(station.faults).isEmpty();
        assertThat(attributes(station).origin()).isNull();
        assertThat(attributes(station).localPref()).isNull();
        assertThat(read(NEW_SPEAKERS, PEER.in(View.OUT_POST).monitor(update)).held)
                .isEmpty();
    }

    @Test
    void anEmptyMultiprotocolAttributeEndsADumpOnlyIfItIsAlone() throws Exception {
        byte[] none = new byte[0];
        Station station = read(
                PEER.monitor(new UpdateWriter()
                        .reach(Family.IPV6_UNICAST, hex(Samples.V6), none)
                        .toBytes()),
                PEER.monitor(
                        new UpdateWriter().unreach(Family.IPV6_UNICAST, none).toBytes()),
                PEER.monitor(UpdateWriter.path(64501)
                        .reach(Family.IPV6_UNICAST, hex(Samples.V6), none)
                        .toBytes()),
                PEER.monitor(UpdateWriter.path(64501)
                        .unreach(Family.IPV6_UNICAST, none)
                        .toBytes()),
                PEER.monitor(new UpdateWriter()
                        .attribute(AttributeType.ORIGIN, new byte[1])
                        .toBytes()));
        assertThat(station.updates)
                .map(update -> update.endOfRib())
                .containsExactly(Family.IPV6_UNICAST, Family.IPV6_UNICAST, null, null, null);
        assertThat(station.faults).isEmpty();
    }

    private static boolean replaces(PeerSession session, byte[] up) throws MalformedException {
        return session.peerUp((BmpMessage.PeerUp) BmpReader.read(up));
    }

    @Test
    void aPeerUpReplacesTheSessionOnlyIfItNamesAnotherTcpConnection() throws Exception {
        PeerSession session = new PeerSession(null);
        assertThat(replaces(session, PEER.upFrom(40001, 64500))).isFalse();
        assertThat(replaces(session, PEER.in(View.IN_POST).upFrom(40001, 64500)))
                .isFalse();
        assertThat(replaces(session, PEER.upFrom(0, 64500))).isFalse();
        assertThat(replaces(session, PEER.upFrom(40002, 64500))).isTrue();
        assertThat(replaces(session, PEER.in(View.IN_POST).upFrom(40002, 64500)))
                .isFalse();

        session.peerDown();
        byte[] open = BmpWriter.open(64500, new byte[0]);
        assertThat(replaces(session, PEER.up(IpAddress.parse("192.0.2.8"), open, open, new byte[0])))
                .isFalse();
        assertThat(replaces(session, PEER.up(IpAddress.parse("192.0.2.9"), open, open, new byte[0])))
                .isTrue();
    }

    @Test
    void aNewSessionNegotiatesPathIdsAfresh() throws Exception {
        byte[] addPath = BmpWriter.open(64500, hex("4504 00010103"));
        byte[] two = PEER.monitor(UpdateWriter.path(64501)
                .announce("192.0.2.1", "198.51.100.0/24", "203.0.113.0/24")
                .toBytes());
        assertThat(read(PEER.up(addPath, addPath, new byte[0]), PEER.upFrom(40002, 64500), two).held)
                .hasSize(2);
    }
}
