package io.ribwatch.wire.linkstate;

import static io.ribwatch.wire.samples.Samples.V6;
import static io.ribwatch.wire.samples.Wire.tlv;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;

class LinkStateAttributeTest {
    private static void check(String expected, String... tlvs) throws Exception {
        Wire.assertJson(
                Wire.attributes(AttributeType.LINK_STATE, String.join("", tlvs))
                        .other()
                        .get("link_state"),
                expected);
    }

    @Test
    void aNode() throws Exception {
        check(
                """
                {'node_flags': ['overload', 'abr'], 'node_name': 'r\uFFFD1', 'isis_areas': ['49.0001'],
                 'local_router_ids': ['192.0.2.1', '2001:db8::1'], 'sr_algorithms': [0, 128],
                 'sr_capabilities': {'flags': 128, 'ranges': [{'label': 16000, 'size': 8000}]},
                 'node_msd': [{'type': 1, 'value': 10}], 'srv6_capability_flags': 16384}""",
                tlv(1024, "90"),
                tlv(1026, "720031"),
                tlv(1027, "490001"),
                tlv(1028, "c0000201"),
                tlv(1029, V6),
                tlv(1035, "0080"),
                tlv(1034, "8000 001f40" + tlv(1161, "003e80")),
                tlv(266, "010a"),
                tlv(1038, "40000000"));
    }

    @Test
    void aLinksTrafficEngineering() throws Exception {
        check(
                """
                {'max_bandwidth_bps': 100000000000, 'igp_metric': 10, 'srlgs': [1, 2], 'mpls_protocols': ['rsvp-te'],
                 'delay': {'anomalous': true, 'microseconds': 1000}, 'loss': {'anomalous': false, 'percent': 3.0},
                 'bundle_members': [{'member': 7, 'te_metric': 20}]}""",
                tlv(1089, "503a43b7"),
                tlv(1095, "ca"),
                tlv(1096, "00000001 00000002"),
                tlv(1094, "40"),
                tlv(1114, "800003e8"),
                tlv(1117, "000f4240"),
                tlv(1172, "00000007" + tlv(1092, "00000014")));
    }

    @Test
    void aLinksSegments() throws Exception {
        check(
                """
                {'lan_adjacency_sids': [{'flags': 48, 'weight': 1, 'neighbor_id': '0000.0000.0002', 'label': 24000},
                                        {'flags': 0, 'weight': 0, 'neighbor_id': '192.0.2.2', 'index': 5}],
                 'peer_node_sids': [{'flags': 192, 'weight': 0, 'label': 24001}],
                 'srv6_lan_end_x_sids': [{'behavior': 6, 'flags': 0, 'algorithm': 128, 'weight': 2,
                                          'neighbor_id': '192.0.2.2', 'sid': '2001:db8::1'}]}""",
                tlv(1100, "30010000 000000000002 005dc0"),
                tlv(1100, "00000000 c0000202 00000005"),
                tlv(1101, "c0000000 f05dc1"),
                tlv(1108, "0006 00 80 02 00 c0000202" + V6));
    }

    @Test
    void aPrefix() throws Exception {
        check(
                """
                {'igp_flags': ['down'], 'route_tags': [9], 'prefix_metric': 10,
                 'prefix_sids': [{'flags': 64, 'algorithm': 0, 'index': 101}],
                 'srv6_locator': {'flags': 0, 'algorithm': 128, 'metric': 1},
                 'prefix_ranges': [{'flags': 0, 'size': 4, 'prefix_sids': [{'flags': 0, 'algorithm': 0, 'index': 1}]}]}""",
                tlv(1152, "80"),
                tlv(1153, "00000009"),
                tlv(1155, "0000000a"),
                tlv(1158, "40000000 00000065"),
                tlv(1162, "00800000 00000001"),
                tlv(1159, "00000004" + tlv(1158, "00000000 00000001")));
    }

    @Test
    void whatCannotBeReadStaysInHex() throws Exception {
        check("""
                {'igp_metric': 1, 'unknown_tlvs': [{'type': 9999, 'value': 'ab'},
                  {'type': 1089, 'value': '7f800000', 'malformed': true},
                  {'type': 1155, 'value': '0000000001', 'malformed': true}]}""", tlv(9999, "ab"), tlv(1089, "7f800000"), tlv(1155, "0000000001"), tlv(1095, "0001"));
    }
}
