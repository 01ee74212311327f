package io.ribwatch.wire.attribute;

import static io.ribwatch.wire.samples.Wire.assertJson;
import static io.ribwatch.wire.samples.Wire.tlv;

import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PrefixSidTest {
    private static Object read(String value) throws MalformedException {
        return Wire.attributes(AttributeType.PREFIX_SID, value).other().get("prefix_sid");
    }

    @Test
    void theFirstLabelIndexCounts() throws Exception {
        assertJson(read("010007 000000 00000065  030008 0000 003e80 001f40  010007 000000 00000066"), """
                {'label_index': 101, 'srgb': [{'label': 16000, 'size': 8000}],
                 'unknown_tlvs': [{'type': 1, 'value': '00000000000066'}]}""");
    }

    @ParameterizedTest
    @CsvSource({"05, srv6_l3_service", "06, srv6_l2_service"})
    void srv6Services(String type, String name) throws Exception {
        assertJson(read(tlv(type, 2, Samples.SRV6_SERVICE)), """
                {'%s': {'sids': [{'sid': '2001:db8::1', 'flags': 0, 'behavior': 19, 'structure': {
                  'block_bits': 32, 'node_bits': 16, 'function_bits': 16, 'argument_bits': 0,
                  'transposition_bits': 16, 'transposition_offset': 48}}]}}""".formatted(name));
    }
}
