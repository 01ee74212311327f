package io.ribwatch.alerting.outside;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.NextHop;
import io.ribwatch.wire.attribute.PathAttributes;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import java.util.HexFormat;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RisMessageTest {
    private static final RisPeer PEER = new RisPeer("rrc03", IpAddress.parse("2001:db8::1"));

    private static RisMessage parse(String fields) {
        return RisMessage.parse(("{'type':'ris_message','data':{'timestamp':1700000000.25,'peer':'2001:db8:0:0::1',"
                        + "'peer_asn':'4200000000','id':'1','host':'rrc03.ripe.net'," + fields + "}}")
                .replace('\'', '"'));
    }

    private static RisUpdate update(String fields) {
        return ((RisMessage.Routes) parse("'type':'UPDATE'," + fields)).update();
    }

    @Test
    void anUpdateHasItsPeerItsTimeAndItsAttributes() {
        RisMessage.Routes routes = (RisMessage.Routes) parse("""
                'type':'UPDATE','path':[4200000000,64501,64510],'community':[[64501,1],[65535,666]],'origin':'IGP','med':4294967295,
                'aggregator':'64510:192.0.2.9','announcements':[{'next_hop':'2001:db8::1','prefixes':['2001:db8:1::/48']}],
                'withdrawals':['10.0.0.0/8'],'later':true""");
        PathAttributes attributes = routes.update().attributes();

        assertThat(routes.peer()).isEqualTo(PEER);
        assertThat(routes.asn()).isEqualTo(4_200_000_000L);
        assertThat(routes.time()).isEqualTo(1_700_000_000_250_000L);
        assertThat(routes.update().origin()).isEqualTo(64510);
        assertThat(routes.update().withdrawn()).containsExactly(Prefix.parse("10.0.0.0/8"));
        assertThat(attributes.origin()).isEqualTo("igp");
        assertThat(attributes.med()).isEqualTo(4_294_967_295L);
        assertThat(attributes.communities()).containsExactly("64501:1", "65535:666");
        assertThat(attributes.aggregator())
                .isEqualTo(new PathAttributes.Aggregator(64510, IpAddress.parse("192.0.2.9")));
    }

    @Test
    void aPathThatEndsInASetHasNoOrigin() {
        RisUpdate aggregate = update("'path':[64501,[64511,64512]]");

        assertThat(aggregate.attributes().asPath()).hasToString("64501 {64511,64512}");
        assertThat(aggregate.origin()).isNull();
        assertThat(update("'path':[64501,[64511],64510]").origin()).isEqualTo(64510);
    }

    @Test
    void eachAttributeTellsTwoRoutesApart() {
        assertThat(Stream.of(
                                "'path':[1]",
                                "'path':[[1]]",
                                "'med':1",
                                "'origin':'egp'",
                                "'community':[[0,1]]",
                                "'aggregator':'1:192.0.2.1'",
                                "'path':[]")
                        .map(fields -> HexFormat.of()
                                .formatHex(update(fields).attributes().digest())))
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{'next_hop':'2001:db8::1,fe80::1','prefixes':['2001:db8:1::/48','eor']}",
                "{'next_hop':'2001:db8::1','prefixes':['2001:db8:1::/48']},{'next_hop':'fe80::1','prefixes':['2001:db8:1::/48']}",
                "{'next_hop':'fe80::1','prefixes':['2001:db8:1::/48']},{'next_hop':'2001:db8::1','prefixes':['2001:db8:1::/48']}"
            })
    void twoNextHopsAreOneRoute(String announcements) {
        assertThat(update("'announcements':[" + announcements + "]").announced())
                .isEqualTo(Map.of(
                        Prefix.parse("2001:db8:1::/48"),
                        new NextHop(IpAddress.parse("2001:db8::1"), IpAddress.parse("fe80::1"))));
    }

    @ParameterizedTest
    @ValueSource(strings = {"RIS_PEER_STATE", "STATE"})
    void onlyTheStateDownEndsASession(String type) {
        assertThat(parse("'type':'" + type + "','state':'down'"))
                .isEqualTo(new RisMessage.PeerDown(PEER, 1_700_000_000_250_000L));
        assertThat(parse("'type':'" + type + "','state':'connected'")).isEqualTo(new RisMessage.Other());
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'path':[4294967296]",
                "'path':[-1]",
                "'path':'64501'",
                "'path':[[[1]]]",
                "'community':[[1]]",
                "'withdrawals':['10.0.0.0/33']",
                "'withdrawals':[null]"
            })
    void aMalformedUpdateStillNamesItsPeer(String fields) {
        assertThat(parse("'type':'UPDATE'," + fields))
                .isInstanceOfSatisfying(
                        RisMessage.Malformed.class,
                        malformed -> assertThat(malformed.peer()).isEqualTo(PEER));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "null",
                "[]",
                "{",
                "{\"type\":\"ris_message\"}",
                "{\"type\":\"ris_message\",\"data\":{\"host\":\"a|b\",\"peer\":\"::1\"}}"
            })
    void whatIsNoMessageIsMalformed(String text) {
        assertThat(RisMessage.parse(text)).isInstanceOf(RisMessage.Malformed.class);
    }
}
