package io.ribwatch.wire.bmp;

import static io.ribwatch.wire.samples.Samples.PEER;
import static io.ribwatch.wire.samples.Wire.hex;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Station;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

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
}
