package io.ribwatch.wire.tunnel;

import static io.ribwatch.wire.samples.Wire.assertJson;
import static io.ribwatch.wire.samples.Wire.reader;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;

class TunnelAttributesTest {
    @Test
    void ingressReplication() throws Exception {
        assertJson(
                Wire.attributes(AttributeType.PMSI_TUNNEL, "01 06 002711 c0000201")
                        .other(),
                """
                {'pmsi_tunnel': {'type': 'ingress-replication', 'flags': 1, 'leaf_information_required': true,
                 'label': 625, 'raw_label': 10001, 'endpoint': '192.0.2.1'}}""");
    }

    @Test
    void otherProviderTunnels() throws Exception {
        assertThat(PmsiTunnel.read(reader("00 03 000000 c0000201 e8000001")))
                .containsEntry("sender", "192.0.2.1")
                .containsEntry("group", "232.0.0.1");
        assertThat(PmsiTunnel.read(reader("00 01 000000 0a000001 0000 0007 c0000201")))
                .containsEntry("tunnel_id", 7)
                .containsEntry("extended_tunnel_id", "192.0.2.1");
        assertThat(PmsiTunnel.read(reader("00 63 000000 abcd")))
                .containsEntry("type", "type-99")
                .containsEntry("identifier", "abcd");
    }

    @Test
    void vxlanWithOneMalformedSubTlv() throws Exception {
        String subTlvs = "010c 80002711 000000000000 0000  0408 030b000000000064  060a 00000000 0001 c0000201  080112";
        assertJson(TunnelEncapsulation.read(reader(Wire.tlv(8, subTlvs))), """
                [{'type': 'vxlan', 'encapsulation': {'vni': 10001}, 'colors': [100], 'egress_endpoint': '192.0.2.1',
                  'unknown_tlvs': [{'type': 8, 'value': '12', 'malformed': true}]}]""");
    }

    @Test
    void anSrPolicyKeepsItsSegmentsInOrder() throws Exception {
        assertJson(TunnelEncapsulation.read(reader(Samples.SR_POLICY)), """
                [{'type': 'sr-policy', 'preference': 100, 'binding_sid': {'flags': 128, 'label': 24000}, 'priority': 5,
                  'candidate_path_name': 'a\uFFFDb', 'policy_name': 'p', 'segment_lists': [{'weight': 2, 'segments': [
                    {'type': 1, 'flags': 0, 'label': 16001, 'traffic_class': 0, 'bottom_of_stack': false, 'ttl': 255},
                    {'type': 3, 'value': '0000c0000201'},
                    {'type': 13, 'flags': 0, 'sid': '2001:db8::1'}]}]}]""");
    }
}
