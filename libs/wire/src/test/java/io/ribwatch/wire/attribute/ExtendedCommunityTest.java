package io.ribwatch.wire.attribute;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExtendedCommunityTest {
    @ParameterizedTest
    @CsvSource(textBlock = """
            0002fbf4ffffffff, target:64500:4294967295
            0102c00002010007, target:192.0.2.1:7
            0203fa56ea000007, origin:4200000000:7
            4004fbf4503a43b7, bandwidth:64500:12500000000
            4004fbf47fc00000, 0x4004fbf47fc00000
            0005000000010200, ospf-domain:0:66048
            0107c00002010000, ospf-router-id:192.0.2.1
            0306000000010501, ospf-route-type:0.0.0.1:5:1
            0009fbf400000000, source-as:64500
            0209fa56ea000000, source-as:4200000000
            000afbf400000001, l2vpn-id:64500:1
            010bc00002010007, vrf-import:192.0.2.1:7
            030b000000000064, color:100
            030b400000000064, color:100:co01
            030c000000000008, encapsulation:vxlan
            030d000000000000, default-gateway
            0600010000000005, mac-mobility:5:sticky
            0601010000000101, esi-label:16:single-active
            060202005e000001, es-import:02:00:5e:00:00:01
            060302005e000001, router-mac:02:00:5e:00:00:01
            0604000205dc0000, evpn-layer2:2:1500
            4300000000000002, origin-validation:invalid
            4300000000000003, 0x4300000000000003
            8006000000000000, rate-limit:0
            800600003f000000, rate-limit:0.5
            80060000bf800000, rate-limit:0
            8006000080000000, rate-limit:0
            80060000ff800000, rate-limit:0
            800c0000c47a0000, rate-limit:0:packets
            80060000ffc00000, 0x80060000ffc00000
            4004fbf4bf800000, 0x4004fbf4bf800000
            0004fbf4503a43b7, bandwidth:64500:12500000000
            02020000fbf40001, target:64500:1
            800c0000447a0000, rate-limit:1000:packets
            8007000000000003, traffic-action:sample+terminal
            8008fbf400000001, redirect:64500:1
            8108c00002010007, redirect:192.0.2.1:7
            8208fa56ea000007, redirect:4200000000:7
            800900000000002e, mark:46
            800a130005dc0064, layer2-info:19:0:1500:100
            4002fbf400000001, 0x4002fbf400000001
            """)
    void text(String bytes, String text) throws Exception {
        assertThat(Wire.attributes(AttributeType.EXTENDED_COMMUNITIES, bytes).extendedCommunities())
                .containsExactly(text);
    }

    @Property(tries = 20)
    void everyTypeComesBackFromItsTextOrIsKeptVerbatim(@ForAll long value, @ForAll byte keptBytes) throws Exception {
        // Zero bytes make the small numbers and the clear reserved bits on which forms differ.
        long sparse = 0;
        for (int at = 0; at < 6; at++) {
            sparse |= ((keptBytes >> at) & 1) == 0 ? 0 : value & (0xffL << (8 * at));
        }
        for (long code = 0; code <= 0xffff; code++) {
            long community = (code << 48) | sparse;
            String text = ExtendedCommunity.read(bytes(community));
            long parsed = ExtendedCommunityParser.parse(text);
            assertThat(ExtendedCommunity.read(bytes(parsed))).isEqualTo(text);
            assertThat(VerbatimAttributes.isNeeded(AttributeType.EXTENDED_COMMUNITIES, bytes(community)))
                    .as(text)
                    .isEqualTo(parsed != community);
        }
    }

    @Property
    void everyIpv6TypeComesBackFromItsText(
            @ForAll @IntRange(max = 0x10) int subtype,
            @ForAll boolean transitive,
            @ForAll long high,
            @ForAll long low,
            @ForAll short number)
            throws Exception {
        byte[] community = new ByteWriter()
                .u8(transitive ? 0 : 0x40)
                .u8(subtype)
                .u64(high)
                .u64(low)
                .u16(number & 0xffff)
                .toBytes();
        assertThat(ExtendedCommunityParser.parseIpv6(ExtendedCommunity.readIpv6(new ByteReader(community, "it"))))
                .isEqualTo(community);
    }

    @Test
    void theUsualFormsAreNotStoredTwice() throws Exception {
        String usual = "0002fbf400000001 0202fa56ea000003 4004fbf4503a43b7 030c000000000008 060302005e000001";
        assertThat(Wire.attributes(AttributeType.EXTENDED_COMMUNITIES, usual).verbatim())
                .isEmpty();
    }

    private static ByteReader bytes(long community) {
        return new ByteReader(new ByteWriter().u64(community).toBytes(), "the community");
    }

    @Test
    void ipv6() throws Exception {
        String unnamed = "0099" + Samples.V6 + "0007";
        Wire.assertJson(
                Wire.attributes(AttributeType.IPV6_EXTENDED_COMMUNITIES, "0002" + Samples.V6 + "0007" + unnamed)
                        .other(),
                "{'ipv6_extended_communities': ['target:[2001:db8::1]:7', '0x" + unnamed + "']}");
    }
}
