package io.ribwatch.wire.nlri;

import static io.ribwatch.wire.samples.Samples.FLOW4;
import static io.ribwatch.wire.samples.Samples.FLOW6;
import static io.ribwatch.wire.samples.Wire.tlv;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.UpdateWriter;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FlowspecFormatTest {
    @Test
    void aRuleIsItsComponentsAndOneLine() throws Exception {
        Nlri rule = Wire.route(FLOW4, "10 0118c00002 0208 0a 04 0389 458b 911f90");
        assertThat(rule.prefix()).hasToString("192.0.2.0/24");
        Wire.assertJson(rule.details(), """
                {'destination': '192.0.2.0/24', 'source': '10.0.0.0/8', 'port': ['>=137&<=139', '=8080'],
                 'text': 'destination 192.0.2.0/24 source 10.0.0.0/8 port >=137&<=139,=8080'}""");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            03 0106 81fd          | protocol =tcp,=253
            05 8650 06 9203ff     | destination-port !=80 source-port >1023
            07 8000 08 8700       | icmp-type false icmp-code true
            09 0112 d20104        | tcp-flags all(syn+ack)&none(rst+0x100)
            0a b4ffffffffffffffff | packet-length <18446744073709551615
            0b c12e               | dscp =46
            0c 0005 8302          | fragment any(dont-fragment+first-fragment),not-all(is-fragment)
            """)
    void operatorsInWords(String components, String text) throws Exception {
        assertThat(Wire.route(FLOW4, tlv("", 1, components)).details()).containsEntry("text", text);
    }

    @Test
    void anIpv6DestinationWithAnOffsetIsNoPrefix() throws Exception {
        Nlri rule = Wire.route(FLOW6, tlv("", 1, "01 6841 2468acf134 0d a1 00012345"));
        assertThat(rule.prefix()).isNull();
        assertThat(rule.details()).containsEntry("text", "destination ::1234:5678:9a00:0/65-104 flow-label =74565");
        assertThat(Wire.route(FLOW6, "07 01 2000 20010db8").prefix()).hasToString("2001:db8::/32");
    }

    @Test
    void theLengthMayHaveTwoBytesAndIsNotIdentity() throws Exception {
        assertThat(Wire.route(FLOW4, "f101 04" + "0150".repeat(127) + "8151")
                        .details()
                        .get("port")
                        .toString())
                .endsWith("=80, =81]");
        assertThat(Wire.route(FLOW4, "f003 038106").key())
                .isEqualTo(Wire.route(FLOW4, "03 038106").key());
    }

    @Test
    void aRuleThatIsNotWhollyUnderstoodIsNotShown() throws Exception {
        NlriList list = Wire.routes(FLOW4, "06 038106 0d8101  06 048150 038106  03 030106  03 038111");
        assertThat(list.skipped()).isEqualTo(1);
        assertThat(list.faults()).hasSize(2);
        assertThat(list.positions()).containsExactly(3);
    }

    @Test
    void aRuleOfAVpnStartsWithItsDistinguisher() throws Exception {
        Nlri rule = Wire.route(Family.parse("ipv6-vpn-flowspec"), "12" + Samples.RD + "012000 20010db8 038111");
        assertThat(rule.rd()).hasToString("64500:1");
        assertThat(rule.prefix()).hasToString("2001:db8::/32");
        assertThat(rule.details()).containsEntry("text", "destination 2001:db8::/32 protocol =udp");
    }

    @Test
    void aDistinguisherAloneIsNoRule() throws Exception {
        assertThat(Wire.routes(Family.parse("ipv4-vpn-flowspec"), "08" + Samples.RD)
                        .faults())
                .containsExactly("a flow specification has only a route distinguisher");
    }

    @Test
    void aBadNextHopDoesNotWithdrawARuleOfAVpn() throws Exception {
        byte[] update = UpdateWriter.path(64501)
                .reach(Family.parse("ipv4-vpn-flowspec"), new byte[3], Wire.hex("0b" + Samples.RD + "038106"))
                .toBytes();
        assertThat(Wire.read(update).announcements()).hasSize(1);
    }
}
