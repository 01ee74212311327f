package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.RD;
import static io.ribwatch.wire.samples.Samples.V6;
import static io.ribwatch.wire.samples.Wire.assertJson;
import static io.ribwatch.wire.samples.Wire.tlv;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MvpnFormatTest {
    private static final Family MVPN4 = Family.parse("ipv4-mvpn");
    private static final Family MVPN6 = Family.parse("ipv6-mvpn");
    private static final String FLOW = "20 c6336401 20 e8010101";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            1 | intra-as-i-pmsi  | c0000201                         | 'originator': '192.0.2.1'
            2 | inter-as-i-pmsi  | fa56ea01                         | 'source_asn': 4200000001
            3 | s-pmsi           | 20 c6336401 20 e8010101 c0000201 | 'source': '198.51.100.1', 'group': '232.1.1.1', 'originator': '192.0.2.1'
            3 | s-pmsi           | 00 20 ef010101 c0000201          | 'source': '*', 'group': '239.1.1.1', 'originator': '192.0.2.1'
            3 | s-pmsi           | 20 c6336401 00 c0000201          | 'source': '198.51.100.1', 'group': '*', 'originator': '192.0.2.1'
            3 | s-pmsi           | 00 00 c0000201                   | 'source': '*', 'group': '*', 'originator': '192.0.2.1'
            3 | s-pmsi           | 00 08 00 c0000201                | 'source': '*', 'group': '*-bidir', 'originator': '192.0.2.1'
            5 | source-active    | 20 c6336401 20 ef010101          | 'source': '198.51.100.1', 'group': '239.1.1.1'
            6 | shared-tree-join | 0000fbf4 20 c6336409 20 ef010101 | 'source_asn': 64500, 'source': '198.51.100.9', 'group': '239.1.1.1'
            7 | source-tree-join | 0000fbf4 20 c6336401 20 e8010101 | 'source_asn': 64500, 'source': '198.51.100.1', 'group': '232.1.1.1'
            """)
    void eachTypeHasItsFields(int type, String name, String afterRd, String fields) throws Exception {
        Nlri route = Wire.route(MVPN4, tlv("0" + type, 1, RD + afterRd));
        assertThat(route.rd()).hasToString("64500:1");
        assertJson(route.details(), "{'type': '%s', 'route_type': %d, %s}".formatted(name, type, fields));
    }

    @Test
    void theProvidersAddressesNeedNotBeOfTheCustomersVersion() throws Exception {
        assertThat(Wire.route(MVPN4, tlv("01", 1, RD + V6)).details()).containsEntry("originator", "2001:db8::1");
        String flow = "80" + V6 + "80 ff3e" + "00".repeat(13) + "01";
        assertThat(Wire.route(MVPN6, tlv("03", 1, RD + flow + "c0000201")).details())
                .containsEntry("group", "ff3e::1")
                .containsEntry("originator", "192.0.2.1");
    }

    @Test
    void aLeafShowsTheRouteThatItAnswers() throws Exception {
        Nlri leaf = Wire.route(MVPN4, tlv("04", 1, tlv("03", 1, RD + FLOW + "c0000201") + V6));
        assertThat(leaf.rd()).hasToString("64500:1");
        assertJson(leaf.details(), """
                {'type': 'leaf', 'route_type': 4, 'originator': '2001:db8::1',
                 'route_key': {'type': 's-pmsi', 'route_type': 3, 'source': '198.51.100.1', 'group': '232.1.1.1',
                               'originator': '192.0.2.1'}}""");
    }

    @ParameterizedTest
    @ValueSource(strings = {"0000000000000000" + FLOW, "ffffffffffffffff 04 c6336401 04 e8010101"})
    void aLeafOfTheGlobalTableNamesAFlowAndItsIngress(String key) throws Exception {
        assertJson(Wire.route(MVPN4, tlv("04", 1, key + "c0000201 c0000202")).details(), """
                {'type': 'leaf', 'route_type': 4, 'originator': '192.0.2.2',
                 'route_key': {'source': '198.51.100.1', 'group': '232.1.1.1', 'ingress': '192.0.2.1'}}""");
    }

    @Test
    void joinsOfTheSharedAndTheSourceTreeAreTwoRoutes() throws Exception {
        String join = RD + "0000fbf4" + FLOW;
        assertThat(Wire.route(MVPN4, tlv("06", 1, join)).key())
                .isNotEqualTo(Wire.route(MVPN4, tlv("07", 1, join)).key());
    }

    @Test
    void unknownAndMalformedRoutesCostOnlyThemselves() throws Exception {
        String ofMldp = tlv("43", 1, RD);
        NlriList list = Wire.routes(
                MVPN4,
                ofMldp
                        + tlv("04", 1, ofMldp + "c0000201")
                        + tlv("05", 1, RD + "18 c63364 20 e8010101")
                        + tlv("02", 1, RD + "0000fbf4 00")
                        + tlv("01", 1, RD + "c0000201"));
        assertThat(list.skipped()).isEqualTo(2);
        assertThat(list.faults())
                .containsExactly("no multicast source is 24 bits long", "an MVPN route of type 2 has 1 bytes too many");
        assertThat(list.positions()).containsExactly(4);
    }
}
