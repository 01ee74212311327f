package io.ribwatch.api.routes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.api.verdicts.Verdict;
import io.ribwatch.ribpostgres.read.RouteVersion;
import io.ribwatch.ribpostgres.read.SetColumns;
import io.ribwatch.ribpostgres.read.SetColumns.Column;
import io.ribwatch.wire.attribute.AttributeRules;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.nlri.PathIdGuess;
import io.ribwatch.wire.tlv.Fields;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateReader;
import io.ribwatch.wire.update.UpdateWriter;
import io.vertx.core.json.Json;
import io.vertx.core.json.JsonObject;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A structure is written as its six bytes: block, node, function, argument, transposed bits and their offset. */
class ServiceSidsTest {
    private static final Family VPN = new Family(1, Family.SAFI_VPN);
    private static final String RD = "0000fbf400000001";
    private static final String ESI = "00112233445566778899";

    /** 2001:db8:91::. */
    private static final String LOCATOR = "20010db80091 00000000000000000000";

    private static final String FUNCTION_OF_16 = "20 10 10 00 10 30";
    private static final String FUNCTION_OF_24 = "20 10 18 00 18 30";
    private static final String NO_LABEL = "the route has no label field for the transposed bits";

    @Test
    void routesThatShareAnAttributeHaveSidsOfTheirOwn() throws Exception {
        assertThat(sids(VPN, vpnRoute("e00201") + vpnRoute("e00301"), path(l3(sid(LOCATOR, FUNCTION_OF_16)))))
                .containsExactly("l3 2001:db8:91:e002::", "l3 2001:db8:91:e003::");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '"', textBlock = """
            20 10 14 00 14 30 | abcde1 | 2001:db8:91:abcd:e000::
            20 10 10 00 08 38 | abcde1 | 2001:db8:91:ab::
            20 10 10 00 05 33 | f80001 | 2001:db8:91:1f00::
            28 10 10 00 10 38 | abcd01 | 2001:db8:91:ab:cd00::
            40 30 10 00 10 70 | abcd01 | 2001:db8:91::abcd
            20 10 10 00 00 00 | 000031 | 2001:db8:91::
            40 30 10 01 10 30 | abcd01 | the structure has 129 bits, more than a SID
            20 10 10 00 00 30 | abcd01 | the structure has a transposition offset but no length
            20 10 10 00 10 31 | abcd01 | the transposed bits end beyond the structure's 64 bits
            20 10 18 00 18 30 | abcd01 | 24 bits are transposed, but the label has 20
            20 10 08 08 10 30 | abcd01 | 16 bits are transposed, but the function has 8
            20 00 10 00 10 20 | 009101 | 2001:db8:91::
            20 00 10 00 10 20 | 000201 | the SID and the label disagree about the transposed bits
            20 10 10 00 10    | abcd01 | the structure is malformed
            """)
    void theStructurePlacesTheTopBitsOfAVpnLabel(String structure, String label, String expected) throws Exception {
        assertThat(sids(VPN, vpnRoute(label), path(l3(sid(LOCATOR, structure)))))
                .containsExactly("l3 " + expected);
    }

    @Test
    void aRouteWithoutALabelHasOnlyTheSidsThatWereSentWhole() throws Exception {
        String whole = tlv("01", "00" + LOCATOR + "00 0013 00");
        assertThat(sids(Family.IPV6_UNICAST, "20 20010db8", path(l3(whole + sid(LOCATOR, FUNCTION_OF_16)))))
                .containsExactly("l3 2001:db8:91::", "l3 " + NO_LABEL);
    }

    @Test
    void aMacRouteHasTheBitsOfLayer2InItsFirstLabelAndThoseOfLayer3InItsSecond() throws Exception {
        String start = RD + ESI + "00000000 30 02005e000001 20 c0000207";
        String services = l3(sid(LOCATOR, FUNCTION_OF_24)) + l2(sid(LOCATOR, FUNCTION_OF_24));
        assertThat(sids(Family.EVPN, "0228" + start + "aaaaa2 bbbbb3", path(services)))
                .containsExactly("l3 2001:db8:91:bbbb:b300::", "l2 2001:db8:91:aaaa:a200::");
        assertThat(sids(Family.EVPN, "0225" + start + "aaaaa2", path(services)))
                .containsExactly("l3 " + NO_LABEL, "l2 2001:db8:91:aaaa:a200::");
    }

    @Test
    void aPrefixRouteHasItsBitsInItsLabel() throws Exception {
        String route = "0522" + RD + ESI + "00000000 18 cb007100 00000000 e00400";
        assertThat(sids(Family.EVPN, route, path(l3(sid(LOCATOR, FUNCTION_OF_16)))))
                .containsExactly("l3 2001:db8:91:e004::");
    }

    @Test
    void aMulticastRouteHasItsBitsInThePmsiTunnel() throws Exception {
        String route = "0311" + RD + "00000000 20 c0000201";
        UpdateWriter path = path(l2(sid(LOCATOR, FUNCTION_OF_24)))
                .attribute(AttributeType.PMSI_TUNNEL, hex("00 06 e00507 c0000201"));
        assertThat(sids(Family.EVPN, route, path)).containsExactly("l2 2001:db8:91:e005:700::");
    }

    @Test
    void autoDiscoveryHasAFunctionInItsLabelButForAWholeSegmentAnArgumentInTheEsiLabel() throws Exception {
        assertThat(sids(Family.EVPN, "0119" + RD + ESI + "00000007 e00600", path(l2(sid(LOCATOR, FUNCTION_OF_16)))))
                .containsExactly("l2 2001:db8:91:e006::");
        assertThat(segmentSids("20 10 10 10 10 40")).containsExactly("l2 ::abcd:0:0:0");
        assertThat(segmentSids("20 10 10 18 18 40")).containsExactly("l2 24 bits are transposed, but the label has 20");
    }

    @Test
    void anMplsPrefixSidGivesNoField() throws Exception {
        assertThat(routes(VPN, vpnRoute("000641"), path(tlv("01", "000000 00000001")))
                        .get(0)
                        .more())
                .containsOnlyKeys("prefix_sid");
    }

    private static List<String> segmentSids(String structure) throws MalformedException {
        UpdateWriter path = path(l2(sid("00".repeat(16), structure)))
                .attribute(AttributeType.EXTENDED_COMMUNITIES, hex("0601 00 0000 abcd00"));
        return sids(Family.EVPN, "0119" + RD + ESI + "ffffffff 000000", path);
    }

    private static String vpnRoute(String label) {
        return "70" + label + RD + "cb0071";
    }

    private static String sid(String address, String structure) {
        return tlv("01", "00" + address + "00 0013 00" + tlv("01", structure));
    }

    private static String l3(String sids) {
        return tlv("05", "00" + sids);
    }

    private static String l2(String sids) {
        return tlv("06", "00" + sids);
    }

    private static String tlv(String type, String value) {
        return type + HexFormat.of().toHexDigits((short) hex(value).length) + value;
    }

    private static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
    }

    private static UpdateWriter path(String prefixSid) {
        return UpdateWriter.path(64501).attribute(AttributeType.PREFIX_SID, hex(prefixSid));
    }

    private static List<String> sids(Family family, String field, UpdateWriter path) throws MalformedException {
        return routes(family, field, path).stream()
                .flatMap(route -> ((List<?>) route.more().get("srv6_sids")).stream())
                .map(sid -> (Map<?, ?>) sid)
                .map(sid -> sid.get("service") + " " + sid.get(sid.containsKey("sid") ? "sid" : "reason"))
                .toList();
    }

    /** Decodes the UPDATE, and passes each route through JSON as its storage does. */
    private static List<Attributes> routes(Family family, String field, UpdateWriter path) throws MalformedException {
        byte[] message = path.reach(family, hex("c0000201"), hex(field)).toBytes();
        Update update = UpdateReader.read(
                BgpMessage.body(new ByteReader(message, "the message"), BgpMessage.UPDATE),
                new UpdateReader.Context(AttributeRules.ofTable(false), any -> PathIdGuess.forced(false)));
        assertThat(update.faults()).isEmpty();
        Update.Announcement announcement = update.announcements().get(0);
        SetColumns set = SetColumns.of(Map.of(
                Column.AS_PATH, "64501",
                Column.EXTENDED_COMMUNITIES,
                        String.join(" ", announcement.attributes().extendedCommunities()),
                Column.OTHER, Json.encode(announcement.attributes().other())));
        List<Attributes> routes = new ArrayList<>();
        for (Nlri route : announcement.list().routes()) {
            JsonObject detail = stored(new Fields()
                    .with("labels", route.labels())
                    .with("nlri", route.details().isEmpty() ? null : route.details()));
            routes.add(Attributes.of(new RouteVersion(set, null, detail.getMap()), Verdict.NONE));
        }
        return routes;
    }

    private static JsonObject stored(Fields fields) {
        return new JsonObject(new JsonObject(fields).encode());
    }
}
