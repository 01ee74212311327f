package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.LOCAL_NODE;
import static io.ribwatch.wire.samples.Samples.V6;
import static io.ribwatch.wire.samples.Wire.assertJson;
import static io.ribwatch.wire.samples.Wire.tlv;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;

class LinkStateFormatTest {
    private static final String HEAD = "02 0000000000000007" + LOCAL_NODE;

    private static Nlri route(int type, String value) throws MalformedException {
        return Wire.route(Family.LINK_STATE, tlv(type, value));
    }

    @Test
    void anOspfPseudonode() throws Exception {
        assertJson(
                route(1, "03 ffffffffffffffff" + tlv(256, tlv(514, "00000001") + tlv(515, "c0000201 0a000001")))
                        .details(),
                """
                {'type': 'node', 'protocol': 'ospfv2', 'identifier': 18446744073709551615,
                 'local_node': {'ospf_area': '0.0.0.1', 'igp_router_id': '192.0.2.1-10.0.0.1'}}""");
    }

    @Test
    void aLink() throws Exception {
        String link = tlv(257, tlv(515, "00000000000203"))
                + tlv(258, "00000001 00000002")
                + tlv(259, "c0000201")
                + tlv(262, V6)
                + tlv(263, "8002");
        assertJson(route(2, HEAD + link).details(), """
                {'type': 'link', 'protocol': 'isis-l2', 'identifier': 7,
                 'local_node': {'asn': 64500, 'igp_router_id': '0000.0000.0001'},
                 'remote_node': {'igp_router_id': '0000.0000.0002.03'}, 'link_ids': {'local': 1, 'remote': 2},
                 'interface_addresses': ['192.0.2.1'], 'neighbor_addresses': ['2001:db8::1'],
                 'multi_topology_ids': [2]}""");
    }

    @Test
    void prefixesAndSids() throws Exception {
        Nlri prefix = route(4, HEAD + tlv(264, "02") + tlv(265, "20 20010db8"));
        assertThat(prefix.prefix()).hasToString("2001:db8::/32");
        assertThat(prefix.details()).containsEntry("type", "prefix").containsEntry("ospf_route_type", "inter-area");
        assertThat(route(3, HEAD + tlv(265, "00")).prefix()).hasToString("0.0.0.0/0");
        assertThat(route(6, HEAD + tlv(518, V6)).details())
                .containsEntry("type", "srv6-sid")
                .containsEntry("sid", "2001:db8::1");
    }

    @Test
    void anUnknownDescriptorIsShownAndIsIdentity() throws Exception {
        Nlri route = route(1, HEAD + tlv(999, "ab"));
        assertJson(route.details().get("unknown_tlvs"), "[{'type': 999, 'value': 'ab'}]");
        assertThat(route.key()).isNotEqualTo(route(1, HEAD + tlv(999, "ac")).key());
    }

    @Test
    void unknownAndMalformedObjectsCostOnlyThemselves() throws Exception {
        NlriList list =
                Wire.routes(Family.LINK_STATE, tlv(5, HEAD) + tlv(2, HEAD) + tlv(1, HEAD + "0107") + tlv(1, HEAD));
        assertThat(list.skipped()).isEqualTo(1);
        assertThat(list.faults()).hasSize(2).contains("a BGP-LS link has no readable remote_node descriptor");
        assertThat(list.positions()).containsExactly(3);
    }
}
