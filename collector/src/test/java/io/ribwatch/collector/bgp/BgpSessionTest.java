package io.ribwatch.collector.bgp;

import static io.ribwatch.collector.bgp.FakeCollector.ROUTER;
import static io.ribwatch.collector.bgp.FakeCollector.RULES;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import io.ribwatch.collector.session.RouterSession;
import io.ribwatch.events.v1.PeerEvent;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.nlri.NlriFormat;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class BgpSessionTest {
    private static final long ROUTER_AS = 4_200_000_001L;
    private static final IpAddress COLLECTOR = IpAddress.parse("192.0.2.10");
    private static final String IPV4 = "0104 00010001";
    private static final String IPV6 = "0104 00020001";
    private static final String SENDS_IPV4_PATH_IDS = "4504 00010102";
    private static final byte[] OPEN = open(IPV4 + IPV6);
    private static final byte[] KEEPALIVE = message(BgpMessage.KEEPALIVE, "");
    private static final byte[] UPDATE =
            UpdateWriter.path(64510).announce("192.0.2.7", "203.0.113.0/24").toBytes();

    private final FakeCollector collector = new FakeCollector(ROUTER_AS, COLLECTOR, ROUTER_AS);

    private static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
    }

    private static byte[] message(int type, String body) {
        return BgpMessage.write(type, hex(body));
    }

    private static byte[] open(String capabilities) {
        return BmpWriter.open(ROUTER_AS, 30, ROUTER, hex(capabilities));
    }

    @Test
    void itAnswersAnOpenAndThenSendsNoUpdateButEndOfRib() throws MalformedException {
        collector.hears(OPEN);
        assertThat(collector.sent).map(BgpFramer::type).containsExactly(BgpMessage.OPEN, BgpMessage.KEEPALIVE);
        assertThat(collector.offer().asn()).isEqualTo(ROUTER_AS);
        assertThat(collector.offer().capabilities())
                .containsExactlyInAnyOrder(
                        "four-octet-as",
                        "multiprotocol ipv4-unicast",
                        "multiprotocol ipv6-unicast",
                        "add-path ipv4-unicast receive",
                        "add-path ipv6-unicast receive",
                        "extended-next-hop",
                        "extended-message",
                        "graceful-restart",
                        "graceful-restart restart-time 0");
        assertThat(collector.records).isEmpty();

        collector.hears(KEEPALIVE, UPDATE, message(BgpMessage.ROUTE_REFRESH, "00010001"));
        assertThat(collector.routes()).containsExactly("in-post 203.0.113.0/24 0");
        assertThat(collector.sent(BgpMessage.UPDATE))
                .containsExactly(
                        UpdateWriter.endOfRib(Family.IPV4_UNICAST), UpdateWriter.endOfRib(Family.IPV6_UNICAST));
        assertThat(collector.ends).isEmpty();
    }

    @Test
    void everyDecodedFamilyIsOfferedButNoConstraintThatWouldHoldBackVpnRoutes() throws MalformedException {
        List<Family> decoded = IntStream.of(1, 2, 25, 16388)
                .boxed()
                .flatMap(afi -> IntStream.range(0, 256).mapToObj(safi -> new Family(afi, safi)))
                .filter(family -> NlriFormat.of(family) != null)
                .toList();
        StringBuilder all = new StringBuilder("0104 00190041");
        decoded.forEach(family -> all.append("0104%04x%04x".formatted(family.afi(), family.safi())));

        assertThat(collector.hears(open(all.toString())).offer().families())
                .hasSize(18)
                .isSubsetOf(decoded)
                .doesNotContain(Family.RTC);
        assertThat(new FakeCollector(ROUTER_AS, COLLECTOR, ROUTER_AS)
                        .hears(open(IPV4 + "0104 00010084"))
                        .offer()
                        .families())
                .containsExactly(Family.IPV4_UNICAST, Family.RTC);
    }

    @Test
    void twoCollectorsTellTheSameStoryWithNothingOfThemselvesInIt() {
        FakeCollector first = new FakeCollector(65001, COLLECTOR, ROUTER_AS).hears(OPEN, KEEPALIVE, UPDATE);
        FakeCollector second =
                new FakeCollector(65002, IpAddress.parse("192.0.2.11"), ROUTER_AS).hears(OPEN, KEEPALIVE, UPDATE);

        assertThat(first.records).isEqualTo(second.records);
        assertThat(first.records.get(1).getPeer().getPeer().getAddress()).isEqualTo("192.0.2.1");
        assertThat(first.records.get(1).getPeer().getAsn())
                .isEqualTo(first.peerEvents().get(0).getUp().getLocalAsn())
                .isEqualTo((int) ROUTER_AS);
    }

    @Test
    void theSameRoutersBmpIsAnotherRouter() {
        RouterSession bmp = new RouterSession(RULES, ROUTER, 2, collector);
        bmp.accept(BmpWriter.initiation("edge1", ""), 1);

        assertThat(collector
                        .hears(OPEN, KEEPALIVE)
                        .events
                        .connection()
                        .getRouter()
                        .getKey())
                .isNotEqualTo(bmp.connection().getRouter().getKey());
    }

    @Test
    void pathIdsAndEndOfRibAreReadHoweverTheStreamIsCut() {
        byte[] stream = new ByteWriter()
                .bytes(open(IPV4 + SENDS_IPV4_PATH_IDS))
                .bytes(KEEPALIVE)
                .bytes(UpdateWriter.path(64510)
                        .attribute(AttributeType.NEXT_HOP, hex("c0000207"))
                        .nlri(hex("00000007 18cb0071 00000008 18cb0071"))
                        .toBytes())
                .bytes(UpdateWriter.endOfRib(Family.IPV4_UNICAST))
                .toBytes();
        for (byte one : stream) {
            collector.hears(new byte[] {one});
        }

        assertThat(collector.routes()).containsExactly("in-post 203.0.113.0/24 7", "in-post 203.0.113.0/24 8");
        assertThat(collector.peerEvents()).last().matches(PeerEvent::hasEndOfRib);
    }

    @Test
    void aRouterWithoutCapabilitiesHasIpv4AndTwoOctetPaths() throws MalformedException {
        FakeCollector old = new FakeCollector(ROUTER_AS, COLLECTOR, 64500)
                .hears(
                        message(BgpMessage.OPEN, "04 fbf4 001e c0000201 00"),
                        KEEPALIVE,
                        message(
                                BgpMessage.UPDATE,
                                "0000 0018 40010100 40020a 0202fbf4fbfe 0201fbff 400304c0000207 18cb0071"));

        assertThat(old.offer().families()).containsExactly(Family.IPV4_UNICAST);
        assertThat(old.records.get(1).getPeer().getAttributeSets(0).getOriginAsn())
                .isEqualTo(64511);
        assertThat(old.deadLetters).isEmpty();
    }

    @Test
    void anExtendedMessageIsReadAndAMalformedAttributeCostsOnlyItsRoutes() {
        String[] prefixes = IntStream.range(0, 16_000)
                .mapToObj(n -> "10." + n / 256 + "." + n % 256 + ".0/24")
                .toArray(String[]::new);
        collector.hears(
                OPEN,
                KEEPALIVE,
                UpdateWriter.path(64510).announce("192.0.2.7", prefixes).toBytes(),
                UpdateWriter.path(64510)
                        .attribute(AttributeType.COMMUNITIES, new byte[3])
                        .announce("192.0.2.7", "203.0.113.0/24")
                        .toBytes());

        assertThat(collector.routes()).hasSize(prefixes.length);
        assertThat(collector.deadLetters).singleElement().asString().contains("treated as withdrawn");
        assertThat(collector.ends).isEmpty();
    }

    @Test
    void theLesserHoldTimeCountsAndEachMessageRestartsIt() throws MalformedException {
        collector.hears(OPEN, KEEPALIVE).waits(29);
        collector.hears(UPDATE).waits(29);
        collector.hears(KEEPALIVE).waits(29);
        assertThat(collector.ends).isEmpty();
        assertThat(collector.sent(BgpMessage.KEEPALIVE)).hasSize(1 + 87 / 10);

        collector.waits(100);
        assertThat(collector.notification()).hasToString("Hold Timer Expired");
        assertThat(collector.ends)
                .containsExactly("the router was silent for 30s; the collector sent Hold Timer Expired");
    }

    @Test
    void whileItDoesNotReadItSendsKeepalivesAndHoldsTheSession() {
        collector.hears(OPEN, KEEPALIVE).waits(20);
        collector.session.setReading(false);
        collector.waits(280);
        assertThat(collector.sent(BgpMessage.KEEPALIVE)).hasSize(1 + 30);

        collector.session.setReading(true);
        collector.waits(29);
        assertThat(collector.ends).isEmpty();
        collector.waits(1);
        assertThat(collector.ends).hasSize(1);
    }

    @Test
    void aConnectionThatNeverBecomesASessionIsClosed() {
        FakeCollector halfway = new FakeCollector(ROUTER_AS, COLLECTOR, ROUTER_AS).hears(OPEN);
        collector.waits(19);
        assertThat(collector.ends).isEmpty();
        collector.waits(1);
        halfway.waits(20);

        assertThat(collector.ends).singleElement().asString().startsWith("no OPEN came within 20s");
        assertThat(halfway.ends).singleElement().asString().startsWith("no KEEPALIVE came within 20s");
        assertThat(halfway.records).isEmpty();
    }

    @Test
    void theRoutersNotificationEndsItWithoutAnAnswerOrAPeerDown() {
        byte[] shutdown = BgpMessage.write(
                BgpMessage.NOTIFICATION,
                new ByteWriter().hex("0602 07").bytes("upgrade".getBytes(UTF_8)).toBytes());
        collector.hears(OPEN, KEEPALIVE, UPDATE, shutdown, UPDATE).session.lost("the router closed the connection");

        assertThat(collector.ends).containsExactly("the router sent Cease: Administrative Shutdown (\"upgrade\")");
        assertThat(collector.sent(BgpMessage.NOTIFICATION)).isEmpty();
        assertThat(collector.routes()).hasSize(1);
        assertThat(collector.peerEvents()).noneMatch(PeerEvent::hasDown);
    }

    @Test
    void aResetTellsTheRouterWhyInWholeCharactersAndNothingFollowsIt() throws MalformedException {
        collector.onEstablished = () -> collector.session.end(new BgpError(BgpError.Kind.RESET, "x" + "é".repeat(99)));
        collector.hears(OPEN, KEEPALIVE, UPDATE).waits(100);

        assertThat(collector.notification()).hasToString("Cease: Administrative Reset (\"x" + "é".repeat(63) + "\")");
        assertThat(collector.records).isEmpty();
        assertThat(collector.ends).hasSize(1);
    }

    static Stream<Arguments> faults() {
        String marker = "ff".repeat(16);
        return Stream.of(
                fault("1/1", "it looks like BMP", BmpWriter.initiation("edge1", "a router")),
                fault("1/2", "cannot have 18 bytes", hex(marker + "0012 04")),
                fault("1/2", "cannot have 4097 bytes", hex(marker + "1001 01")),
                fault("1/2", "cannot have 20 bytes", OPEN, message(BgpMessage.KEEPALIVE, "00")),
                fault("1/3", "unknown type 9", OPEN, KEEPALIVE, message(9, "")),
                fault("2/0", "its OPEN is malformed", message(BgpMessage.OPEN, "04 fbf4 001e c0000201 09")),
                fault("2/1", "BGP version 3", message(BgpMessage.OPEN, "03 fbf4 001e c0000201 00")),
                fault(
                        "2/2",
                        "it is in AS64999, but ribwatch.collector.bgp.neighbors lists it in AS4200000001",
                        BmpWriter.open(64999, 30, ROUTER, hex(IPV4))),
                fault("2/3", "is 0.0.0.0", BmpWriter.open(ROUTER_AS, 30, IpAddress.parse("0.0.0.0"), hex(IPV4))),
                fault("2/3", "is the collector's too", BmpWriter.open(ROUTER_AS, 30, COLLECTOR, hex(IPV4))),
                fault("2/6", "hold time is 2", BmpWriter.open(ROUTER_AS, 2, ROUTER, hex(IPV4))),
                fault("2/6", "hold time is 0", BmpWriter.open(ROUTER_AS, 0, ROUTER, hex(IPV4))),
                fault("2/7", "only [afi25-safi65]", open("0104 00190041")),
                fault("3/1", "an UPDATE cannot be read", OPEN, KEEPALIVE, message(BgpMessage.UPDATE, "0000 0009")),
                fault("5/0", "before the OPEN", KEEPALIVE),
                fault("5/2", "before the first KEEPALIVE", OPEN, UPDATE),
                fault("5/3", "in the established session", OPEN, KEEPALIVE, OPEN));
    }

    private static Arguments fault(String codes, String cause, byte[]... messages) {
        return arguments(codes, cause, messages);
    }

    @ParameterizedTest(name = "{0} {1}")
    @MethodSource("faults")
    void aFaultGetsItsNotificationAndIsNamed(String codes, String cause, byte[][] messages) throws MalformedException {
        collector.hears(messages).hears(KEEPALIVE, UPDATE).waits(100);

        Notification sent = collector.notification();
        assertThat(sent.code() + "/" + sent.subcode()).isEqualTo(codes);
        assertThat(collector.ends).singleElement().asString().contains(cause);
        assertThat(collector.routes()).isEmpty();
    }
}
