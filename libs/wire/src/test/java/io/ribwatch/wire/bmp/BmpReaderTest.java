package io.ribwatch.wire.bmp;

import static io.ribwatch.wire.samples.Samples.PEER;
import static io.ribwatch.wire.samples.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Station;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class BmpReaderTest {
    private static final byte[] THREE_ROUTES = UpdateWriter.path(64501)
            .announce("192.0.2.1", "10.1.0.0/16", "10.2.0.0/16", "10.3.0.0/16")
            .toBytes();

    @Test
    void noTwoStatisticsTypesShareANameAndAFamily() throws Exception {
        ByteWriter report = new ByteWriter().u32(100);
        for (int type = 0; type < 50; type++) {
            report.tlv(type, new byte[8]).tlv(type, hex("000201 0000000000000007"));
        }
        BmpMessage.Statistics read =
                (BmpMessage.Statistics) BmpReader.read(PEER.message(BmpMessage.STATISTICS, report.toBytes()));
        assertThat(read.counters().stream().map(counter -> counter.name() + "/" + counter.family()))
                .hasSize(100)
                .doesNotHaveDuplicates()
                .contains("in-pre-routes/null", "in-pre-routes/ipv6-unicast", "type-9/null", "type-24/ipv6-unicast");
        assertThat(new Statistic(35, Family.IPV4_UNICAST, 1).name()).isEqualTo("in-rpki-invalid-routes");
    }

    @Test
    void pathStatusGoesToOneRouteAGroupOrAll() throws Exception {
        String tlvs =
                "0002 0004 8001 00020003  0005 0004 8001 00000010  0005 0006 0001 00000002 0003  0005 0004 0000 00000080";
        assertThat(new Station().feed(Samples.version4(tlvs, THREE_ROUTES)).pathStatus)
                .containsExactly(
                        List.of("best", "add-path"), List.of("backup", "add-path"), List.of("backup", "add-path"));
    }

    @Test
    void aShortStatusAndAGroupMemberZeroMarkNothing() throws Exception {
        String tlvs = "0005 0001 0001 02  0002 0002 8001 0000  0005 0004 8001 00000010";
        assertThat(new Station().feed(Samples.version4(tlvs, THREE_ROUTES)).pathStatus)
                .hasSize(3)
                .allMatch(List::isEmpty);
    }

    @Test
    void onlyARealPeersPrePolicyRoutesNeedOriginAndAsPath() throws Exception {
        byte[] bare = new UpdateWriter().announce("192.0.2.1", "203.0.113.0/24").toBytes();
        Station received = new Station().feed(PEER.monitor(THREE_ROUTES), PEER.monitor(bare));
        assertThat(received.held).hasSize(3);
        assertThat(received.faults).singleElement().asString().contains("ORIGIN is missing");

        Station own = new Station()
                .feed(
                        PEER.in(View.IN_POST).monitor(bare),
                        PEER.in(View.LOC_RIB).monitor(bare),
                        BmpWriter.peer("0.0.0.0", 0).monitor(bare));
        assertThat(own.held).hasSize(3);
        assertThat(own.faults).isEmpty();
    }

    private static byte[] route(String prefix) {
        return UpdateWriter.path(64501).announce("192.0.2.1", prefix).toBytes();
    }

    private static byte[] joined(byte[]... parts) {
        ByteWriter all = new ByteWriter();
        Stream.of(parts).forEach(all::bytes);
        return all.toBytes();
    }

    @Test
    void everyUpdateOfAMessageIsAppliedInOrder() throws Exception {
        byte[] updates = joined(
                THREE_ROUTES,
                new UpdateWriter().withdraw("10.1.0.0/16").toBytes(),
                route("10.4.0.0/16"),
                UpdateWriter.endOfRib(Family.IPV4_UNICAST));
        for (byte[] message : List.of(
                PEER.monitor(updates),
                PEER.monitor(joined(updates, hex("ea62 0004 0000000a"))),
                Samples.version4("", updates))) {
            Station station = new Station().feed(message);
            assertThat(station.held)
                    .map(route -> route.prefix().toString())
                    .containsExactlyInAnyOrder("10.2.0.0/16", "10.3.0.0/16", "10.4.0.0/16");
            assertThat(station.updates.get(3).endOfRib()).isEqualTo(Family.IPV4_UNICAST);
            assertThat(station.faults).isEmpty();
        }
    }

    @Test
    void whatFollowsAnUpdateAndCannotBeReadIsReported() throws Exception {
        for (byte[] rest :
                List.of(Arrays.copyOf(route("10.4.0.0/16"), 30), BgpMessage.write(4, new byte[0]), hex("ffffff"))) {
            Station station = new Station().feed(PEER.monitor(joined(THREE_ROUTES, rest)));
            assertThat(station.held).hasSize(3);
            assertThat(station.faults).singleElement().asString().contains("follows an UPDATE");
        }
    }

    @Test
    void draft21GivesItsAddPathHintAndItsOtherTlvsAreNoPathStatus() throws Exception {
        String tlvs = "0001 0004 8001 00010002  0002 0003 0000 726564  0003 0006 0000 450400010101"
                + "0005 0008 0000 0000000200000007  0006 0001 0000 01  0007 0005 0000 01 6b49d200";
        byte[] update = UpdateWriter.path(64501)
                .announce("192.0.2.1", "198.51.100.0/24", "203.0.113.0/24")
                .toBytes();
        Station station = new Station().feed(Samples.version4(tlvs, update));
        assertThat(station.held)
                .map(route -> route.pathId() + " " + route.prefix())
                .containsExactly(0x18c63364 + " 203.0.113.0/24");
        assertThat(station.pathStatus).containsExactly(List.of());
    }

    @Test
    void version4StatisticsAreReadInATlvOrBare() throws Exception {
        String gauge = Wire.tlv(7, "000000000000002a");
        String wrapped = Wire.tlv(5, "0000000000000001")
                + Wire.tlv(1, "00000002" + gauge + Wire.tlv(0x8001, "00007ed9 00000001"));
        for (String body : List.of("00000001" + gauge, wrapped)) {
            byte[] message = PEER.message(BmpMessage.STATISTICS, hex(body));
            message[0] = 4;
            assertThat(((BmpMessage.Statistics) BmpReader.read(message)).counters())
                    .containsExactly(new Statistic(7, null, 42));
        }
    }

    @Test
    void gracefulRestartCapabilitiesAreSpeltOut() throws Exception {
        byte[] open = BmpWriter.open(64501, hex("400a c078 00010180 00020100  4707 00010180 015180"));
        BmpMessage.PeerUp up = (BmpMessage.PeerUp) BmpReader.read(PEER.up(open, open, new byte[0]));
        assertThat(up.received().capabilities())
                .containsExactly(
                        "four-octet-as",
                        "graceful-restart",
                        "graceful-restart restart-time 120",
                        "graceful-restart restarted",
                        "graceful-restart notification",
                        "graceful-restart ipv4-unicast forwarding-preserved",
                        "graceful-restart ipv6-unicast",
                        "long-lived-graceful-restart",
                        "long-lived-graceful-restart ipv4-unicast forwarding-preserved stale-time 86400");
    }

    @ParameterizedTest
    @CsvSource({
        "0601 000201 000003e8, Reached (the limit for ipv6-unicast is 1000)",
        "0609 0601 000101 ffffffff, Reached (the limit for ipv4-unicast is 4294967295)",
        "0601, Maximum Number of Prefixes Reached"
    })
    void aCeaseNamesThePrefixLimit(String notification, String ending) throws Exception {
        byte[] down = PEER.down(1, BgpMessage.write(BgpMessage.NOTIFICATION, hex(notification)));
        assertThat(((BmpMessage.PeerDown) BmpReader.read(down)).reason()).endsWith(ending);
    }
}
