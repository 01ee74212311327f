package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.ESI;
import static io.ribwatch.wire.samples.Samples.MAC_IP;
import static io.ribwatch.wire.samples.Samples.RD;
import static io.ribwatch.wire.samples.Samples.V6;
import static io.ribwatch.wire.samples.Wire.assertJson;
import static io.ribwatch.wire.samples.Wire.tlv;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Wire;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EvpnFormatTest {
    private static final String NO_ESI = "00".repeat(10);

    private static Nlri route(String type, String afterRd) throws MalformedException {
        return Wire.route(Family.EVPN, tlv(type, 1, RD + afterRd));
    }

    @Test
    void macAndIp() throws Exception {
        Nlri route = Wire.route(Family.EVPN, MAC_IP);
        assertThat(route.rd()).hasToString("64500:1");
        assertThat(route.prefix()).hasToString("192.0.2.7/32");
        assertThat(route.labels()).containsExactly(625, 3125);
        assertJson(route.details(), """
                {'type': 'mac-ip', 'route_type': 2, 'esi': '00:11:22:33:44:55:66:77:88:99', 'ethernet_tag': 100,
                 'mac': '02:00:5e:00:00:01', 'ip': '192.0.2.7', 'raw_labels': [10001, 50001]}""");
    }

    @Test
    void aMacRouteIsKnownByTagMacAndIpAlone() throws Exception {
        String key = Wire.route(Family.EVPN, MAC_IP).key();
        assertThat(route("02", NO_ESI + "00000064 30 02005e000001 20 c0000207 000000")
                        .key())
                .isEqualTo(key);
        assertThat(route("02", ESI + "00000065 30 02005e000001 20 c0000207 000000")
                        .key())
                .isNotEqualTo(key);
        assertThat(route("02", ESI + "00000064 30 02005e000002 20 c0000207 000000")
                        .key())
                .isNotEqualTo(key);
        Nlri macOnly = route("02", ESI + "00000064 30 02005e000001 00 000000");
        assertThat(macOnly.key()).isNotEqualTo(key);
        assertThat(macOnly.prefix()).isNull();
    }

    @Test
    void anAutoDiscoveryRouteIsKnownByItsEsiButNotItsLabel() throws Exception {
        Nlri route = route("01", ESI + "ffffffff 000101");
        assertThat(route.details()).containsEntry("ethernet_tag", 0xffffffffL);
        assertThat(route.labels()).containsExactly(16);
        assertThat(route.key())
                .isEqualTo(route("01", ESI + "ffffffff 000000").key())
                .isNotEqualTo(route("01", NO_ESI + "ffffffff 000101").key());
    }

    @Test
    void multicastAndSegmentRoutesNameTheirOriginator() throws Exception {
        assertJson(
                route("03", "00000005 80" + V6).details(),
                "{'type': 'inclusive-multicast', 'route_type': 3, 'ethernet_tag': 5, 'originator': '2001:db8::1'}");
        Nlri segment = route("04", ESI + "20 c0000201");
        assertThat(segment.details()).containsEntry("originator", "192.0.2.1");
        assertThat(segment.key())
                .isNotEqualTo(route("04", NO_ESI + "20 c0000201").key());
    }

    @Test
    void aPrefixRouteIsNotKnownByItsEsiGatewayOrHostBits() throws Exception {
        Nlri route = route("05", ESI + "00000000 18 cb007109 c0000201 002711");
        assertThat(route.prefix()).hasToString("203.0.113.0/24");
        assertThat(route.details()).containsEntry("gateway", "192.0.2.1");
        assertThat(route.key())
                .isEqualTo(route("05", NO_ESI + "00000000 18 cb007100 00000000 000000")
                        .key());
        assertThat(route("05", ESI + "00000000 20" + V6 + V6 + "000000").prefix())
                .hasToString("2001:db8::/32");
    }

    @Test
    void aSelectiveMulticastRouteIsKnownByAllButItsFlags() throws Exception {
        Nlri route = route("06", "00000005 20 c6336401 20 e8010101 20 c0000201 0c");
        assertJson(route.details(), """
                {'type': 'selective-multicast', 'route_type': 6, 'ethernet_tag': 5, 'source': '198.51.100.1',
                 'group': '232.1.1.1', 'originator': '192.0.2.1', 'flags': ['exclude', 'v3']}""");
        assertThat(route.key())
                .isEqualTo(route("06", "00000005 20 c6336401 20 e8010101 20 c0000201 02")
                        .key())
                .isEqualTo(route("06", "00000005 20 c6336401 20 e8010101 20 c0000201")
                        .key())
                .isNotEqualTo(
                        route("06", "00000005 00 20 e8010101 20 c0000201 0c").key())
                .isNotEqualTo(route("06", "00000005 20 c6336401 20 e8010102 20 c0000201 0c")
                        .key())
                .isNotEqualTo(route("06", "00000005 20 c6336401 20 e8010101 20 c0000202 0c")
                        .key());
    }

    @Test
    void aReportIsKnownByItsEsiToo() throws Exception {
        String membership = "00000000 00 80 ff3e" + "00".repeat(13) + "01 80" + V6 + "01";
        Nlri route = route("07", ESI + membership);
        assertJson(route.details(), """
                {'type': 'multicast-report-sync', 'route_type': 7, 'esi': '00:11:22:33:44:55:66:77:88:99',
                 'ethernet_tag': 0, 'source': '*', 'group': 'ff3e::1', 'originator': '2001:db8::1', 'flags': ['v1']}""");
        assertThat(route.key()).isNotEqualTo(route("07", NO_ESI + membership).key());
    }

    @ParameterizedTest
    @ValueSource(strings = {"00000007 19 02", "00000000 00 00", "00000000 00", ""})
    void aLeaveIsWithdrawnWhateverFollowsItsOriginator(String rest) throws Exception {
        String key = ESI + "00000000 00 20 ef010101 20 c0000201";
        Nlri route = route("08", key + "00000007 19 02");
        assertThat(route.details())
                .containsEntry("type", "multicast-leave-sync")
                .containsEntry("max_response_time", 25)
                .containsEntry("flags", List.of("v2"));
        assertThat(new EvpnFormat()
                        .read(Wire.reader(tlv("08", 1, RD + key + rest)), 0, true)
                        .key())
                .isEqualTo(route.key());
    }

    @Test
    void unknownAndMalformedRoutesCostOnlyThemselves() throws Exception {
        NlriList list = Wire.routes(Family.EVPN, tlv("0b", 1, RD) + tlv("03", 1, RD + "00000000 18 c00002") + MAC_IP);
        assertThat(list.skipped()).isEqualTo(1);
        assertThat(list.faults()).containsExactly("no IP address is 24 bits long");
        assertThat(list.positions()).containsExactly(2);
    }
}
