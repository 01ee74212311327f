package io.ribwatch.collector.server;

import static io.ribwatch.collector.server.Guarded.BALANCER;
import static io.ribwatch.collector.server.Guarded.PEER;
import static io.ribwatch.collector.server.Guarded.hex;
import static io.ribwatch.collector.server.Guarded.proxyLocal;
import static io.ribwatch.collector.server.Guarded.proxyV1;
import static io.ribwatch.collector.server.Guarded.proxyV2;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.quarkus.test.common.QuarkusTestResource;
import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import io.ribwatch.events.DeadLetters;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bmp.BmpFramer;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test ends with a bystander still reporting. */
@QuarkusTest
@QuarkusTestResource(ServiceServers.class)
@TestProfile(AdmissionTest.Limits.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class AdmissionTest {
    private static final int MAX_CONNECTIONS = 4;
    private static final byte[] NOTHING = new byte[0];

    private Guarded collector;
    private Published published;
    private Router bystander;

    public static final class Limits implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Guarded.overrides(Map.of(
                    "allowed-sources", "127.0.5.0/24,192.0.2.0/24,2001:db8::/32",
                    "trusted-proxies", BALANCER,
                    "max-connections", MAX_CONNECTIONS,
                    "max-message-size", "8K",
                    "max-peers-per-router", 2,
                    "first-message-timeout", "1h",
                    "buffer", "64K",
                    "add-path-always", "forced-on",
                    "add-path-never", "127.0.5.9"));
        }
    }

    @BeforeAll
    void start() throws IOException {
        collector = Guarded.running();
        published = collector.published();
        bystander = report("127.0.5.1", "bystander");
    }

    @AfterEach
    void theBystanderIsUntouched() throws IOException {
        collector.awaitConnections(1);
        collector.stillReports(bystander, "127.0.5.1");
    }

    @AfterAll
    void stop() throws IOException {
        bystander.close();
        collector.close();
    }

    private Router report(String address, String name) throws IOException {
        return collector.report(collector.dial(address), name, address);
    }

    @Test
    void aSourceOutsideTheAllowedNetworksIsRefusedDirectlyOrThroughAProxy() throws Exception {
        collector.expectRefusal(
                "source", "127.0.7.1:", "allowed-sources", () -> collector.sendInVain("127.0.7.1", NOTHING));
        collector.expectRefusal(
                "source",
                "198.51.100.9 via " + BALANCER,
                "allowed-sources",
                () -> collector.sendInVain(BALANCER, proxyV2("198.51.100.9")));
        Wait.until(() -> assertThat(published.deadLetters("198.51.100.9"))
                .map(DeadLetter::getCause)
                .containsExactly(DeadLetters.SOURCE_REFUSED));
    }

    @Test
    void everyRefusalIsCountedButFewAreLogged() throws Exception {
        double before = collector.refusals("source");
        for (int i = 0; i < 100; i++) {
            collector.sendInVain("127.0.7.2", NOTHING);
        }
        assertThat(collector.refusals("source")).isEqualTo(before + 100);

        collector.sendInVain("127.0.7.3", NOTHING);
        collector.awaitLog("127.0.7.3", "earlier refusals were not logged");
        assertThat(ServiceServers.log().lines().filter(line -> line.contains("127.0.7.2")))
                .hasSizeBetween(1, 20);
    }

    @ParameterizedTest
    @CsvSource({
        "1, 192.0.2.11, 192.0.2.11",
        "2, 192.0.2.12, 192.0.2.12",
        "1, 2001:db8::13, 2001:db8::13",
        "2, 2001:db8::14, 2001:db8::14",
        "2, ::ffff:192.0.2.15, 192.0.2.15"
    })
    void aProxiedRouterIsKnownByItsOwnAddress(int version, String client, String address) throws Exception {
        byte[] header = version == 1 ? proxyV1(client) : proxyV2(client);
        try (Router router = collector.dial(BALANCER)) {
            // The header's start comes byte by byte, and its end together with a message.
            for (int i = 0; i < header.length - 1; i++) {
                router.send(new byte[] {header[i]});
            }
            router.send(new ByteWriter()
                    .u8(header[header.length - 1])
                    .bytes(Router.announcement(PEER, 64510, "10.1.0.0/16"))
                    .toBytes());
        }
        published.awaitEnd(address);
        assertThat(published.routes(address)).containsExactly("10.1.0.0/16 0");
    }

    @Test
    void aProxyHeaderFromAnUntrustedAddressIsNotBelieved() throws Exception {
        collector.expectRefusal(
                "framing", "127.0.5.2", "not trusted", () -> collector.sendInVain("127.0.5.2", proxyV1("192.0.2.20")));
    }

    @Test
    void aTrustedProxyMustNameARouterInAGoodHeader() throws Exception {
        byte[] initiation = BmpWriter.initiation("unnamed-by-proxy", "");
        collector.expectRefusal("proxy", BALANCER, "no PROXY header", () -> collector.sendInVain(BALANCER, initiation));
        collector.expectRefusal(
                "proxy", BALANCER, "malformed", () -> collector.sendInVain(BALANCER, proxyV1("192.0.2.999")));
        collector.expectRefusal(
                "proxy",
                BALANCER,
                "names no router",
                () -> collector.sendInVain(
                        BALANCER,
                        new ByteWriter().bytes(proxyLocal()).bytes(initiation).toBytes()));
        assertNothingIsFromTheBalancer();
    }

    @Test
    void healthChecksLeaveNoTrace() throws Exception {
        double before = collector.refusals("");
        for (byte[] check : List.of(NOTHING, proxyLocal(), "PROXY UNKNOWN\r\n".getBytes(US_ASCII), proxyV1(BALANCER))) {
            try (Router balancer = collector.dial(BALANCER)) {
                balancer.send(check).socket().shutdownOutput();
                balancer.awaitClosed();
            }
        }
        assertThat(collector.refusals("")).isEqualTo(before);
        assertNothingIsFromTheBalancer();
    }

    private void assertNothingIsFromTheBalancer() throws IOException {
        // Whatever was published before has then been read.
        collector.stillReports(bystander, "127.0.5.1");
        assertThat(published.from(BALANCER)).isEmpty();
    }

    @Test
    void aConnectionPastTheLimitIsRefusedUntilAnotherCloses() throws Exception {
        List<Router> idle = new ArrayList<>();
        for (int i = 1; i < MAX_CONNECTIONS; i++) {
            idle.add(collector.dial("127.0.5.3"));
        }
        collector.awaitConnections(MAX_CONNECTIONS);
        collector.expectRefusal(
                "connections", "127.0.5.4", "max-connections", () -> collector.sendInVain("127.0.5.4", NOTHING));

        for (Router router : idle) {
            router.close();
        }
        collector.awaitConnections(1);
        report("127.0.5.4", "after-the-limit").close();
    }

    @Test
    void aMessageOverTheLimitIsRefusedOnItsHeaderAlone() throws Exception {
        try (Router router = report("127.0.5.5", "oversized")) {
            router.send(BmpWriter.frame(100, new byte[8192 - BmpFramer.HEADER_BYTES]));
            collector.stillReports(router, "127.0.5.5");
            collector.expectRefusal(
                    "message_size",
                    "127.0.5.5 (oversized)",
                    "8193 bytes",
                    () -> router.send(hex("03 00002001 00")).awaitClosed());
            assertThat(published.awaitEnd("127.0.5.5")).contains("max-message-size");
        }
    }

    @Test
    void aPeerPastTheLimitIsIgnoredAndTheOthersKept() throws Exception {
        try (Router router = report("127.0.5.6", "many-peers")) {
            router.up(BmpWriter.peer("198.51.100.2", 64502)).up(BmpWriter.peer("198.51.100.3", 64503));
            collector.stillReports(router, "127.0.5.6");
        }
        published.awaitEnd("127.0.5.6");
        assertThat(published.from("127.0.5.6"))
                .filteredOn(BmpRecord::hasPeer)
                .map(record -> record.getPeer().getPeer().getAddress())
                .containsOnly("198.51.100.1", "198.51.100.2");
        assertThat(collector.refusals("peers")).isEqualTo(1);
        Wait.until(() -> assertThat(published.deadLetters("127.0.5.6"))
                .singleElement()
                .matches(letter -> letter.getCause().contains("max-peers-per-router")));
        assertThat(ServiceServers.log()).containsPattern("127.0.5.6.*198.51.100.3.*max-peers-per-router");
    }

    @Test
    void theAddPathOverrideBeatsTheNegotiation() throws Exception {
        byte[] readableBothWays = PEER.monitor(UpdateWriter.path(64501, 64510)
                .attribute(AttributeType.NEXT_HOP, hex("c0000201"))
                .nlri(hex("00 100a01 100a02"))
                .toBytes());
        byte[] open = BmpWriter.open(64500, hex("4504 00010103"));
        try (Router always = collector.dial("127.0.5.8");
                Router never = collector.dial("127.0.5.9")) {
            always.send(BmpWriter.initiation("forced-on", "")).up(PEER).send(readableBothWays);
            never.send(BmpWriter.initiation("forced-off", ""))
                    .send(PEER.up(open, open, NOTHING))
                    .send(readableBothWays);
        }
        published.awaitEnd("127.0.5.8");
        published.awaitEnd("127.0.5.9");
        assertThat(published.routes("127.0.5.8")).containsExactly("10.2.0.0/16 " + 0x00100a01);
        assertThat(published.routes("127.0.5.9")).containsExactly("0.0.0.0/0 0", "10.1.0.0/16 0", "10.2.0.0/16 0");
    }

    @Test
    void aStreamThatEndsWhileReadingIsPausedLosesNothing() throws Exception {
        try (Router router = collector.dial("127.0.5.10")) {
            ByteWriter stream = new ByteWriter().bytes(BmpWriter.initiation("hasty", ""));
            for (int i = 0; i < 20_000; i++) {
                stream.bytes(Router.announcement(PEER, 64510, "10." + i / 256 + "." + i % 256 + ".0/24"));
            }
            router.send(stream.toBytes());
        }
        published.awaitEnd("127.0.5.10");
        assertThat(Set.copyOf(published.routes("127.0.5.10")).size()).isEqualTo(20_000);
        assertThat(collector.http().metric("ribwatch_collector_pauses_total")).isPositive();
    }
}
