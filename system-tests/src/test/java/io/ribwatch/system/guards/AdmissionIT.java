package io.ribwatch.system.guards;

import static io.ribwatch.system.guards.Guarded.BALANCER;
import static io.ribwatch.system.guards.Guarded.proxyLocal;
import static io.ribwatch.system.guards.Guarded.proxyV1;
import static io.ribwatch.system.guards.Guarded.proxyV2;
import static io.ribwatch.system.guards.Guarded.report;
import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpFramer;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each test ends with a bystander still reporting. */
class AdmissionIT {
    private static final int MAX_CONNECTIONS = 4;
    private static final byte[] NOTHING = new byte[0];

    private static Guarded collector;
    private static Scene bystander;

    @BeforeAll
    static void start() throws IOException {
        collector = Guarded.start(Map.of(
                "allowed-sources", "127.0.5.0/24,192.0.2.0/24,2001:db8::/32",
                "trusted-proxies", BALANCER,
                "max-connections", MAX_CONNECTIONS,
                "max-message-size", "8K",
                "max-peers-per-router", 2,
                "first-message-timeout", "1h",
                "buffer", "64K",
                "add-path-always", "forced-on",
                "add-path-never", "127.0.5.9"));
        bystander = report(collector.dial("127.0.5.1"), "bystander");
    }

    @AfterEach
    void theBystanderIsUntouched() throws IOException {
        collector.awaitConnections(1);
        assertThat(bystander.settle(PEER).routes("prefix", "stale")).containsExactly("10.1.0.0/16 false");
    }

    @AfterAll
    static void stop() throws IOException {
        collector.close();
        bystander.close();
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
        Wait.until(() -> assertThat(
                        TestStack.shared().api.get("/status").get("problems").toString())
                .containsPattern("allow list refused BMP from [^\"]*198.51.100.9"));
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
        assertThat(collector.sidecar().daemon().output().lines().filter(line -> line.contains("127.0.7.2")))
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
        try (Scene scene = Scene.on(collector.dial(BALANCER), address)) {
            // The header's start comes byte by byte, and its end together with a message.
            for (int i = 0; i < header.length - 1; i++) {
                scene.router.send(new byte[] {header[i]});
            }
            scene.router.send(new ByteWriter()
                    .u8(header[header.length - 1])
                    .bytes(Router.announcement(PEER, 64510, "10.1.0.0/16"))
                    .toBytes());
            assertThat(scene.settle(PEER).routes("router", "prefix")).containsExactly(address + " 10.1.0.0/16");
        }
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
        assertThat(bystander.api.fields("/routers", "name")).doesNotContain("unnamed-by-proxy");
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
        assertThat(bystander.api.fields("/routers", "address")).doesNotContain(BALANCER);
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
        report(collector.dial("127.0.5.4"), "after-the-limit").close();
    }

    @Test
    void aMessageOverTheLimitIsRefusedOnItsHeaderAlone() throws Exception {
        try (Scene scene = report(collector.dial("127.0.5.5"), "oversized")) {
            scene.router.send(BmpWriter.frame(100, new byte[8192 - BmpFramer.HEADER_BYTES]));
            scene.settle(PEER);
            collector.expectRefusal(
                    "message_size",
                    "127.0.5.5 (oversized)",
                    "8193 bytes",
                    () -> scene.router.send(hex("03 00002001 00")).awaitClosed());
            Wait.until(
                    () -> assertThat(scene.api.router("oversized").get("reason").asText())
                            .contains("max-message-size"));
        }
    }

    @Test
    void aPeerPastTheLimitIsIgnoredAndTheOthersKept() throws Exception {
        BmpWriter second = BmpWriter.peer("198.51.100.2", 64502);
        try (Scene scene = report(collector.dial("127.0.5.6"), "many-peers")) {
            scene.router.up(second).up(BmpWriter.peer("198.51.100.3", 64503));

            assertThat(scene.settle(second).peers("address")).containsExactlyInAnyOrder("198.51.100.1", "198.51.100.2");
            assertThat(collector.refusals("peers")).isEqualTo(1);
            scene.awaitDeadLetters("max-peers-per-router");
            assertThat(collector.sidecar().daemon().output())
                    .containsPattern("127.0.5.6.*198.51.100.3.*max-peers-per-router");
        }
    }

    @Test
    void theAddPathOverrideBeatsTheNegotiation() throws Exception {
        UpdateWriter readableBothWays = nlri("00 100a01 100a02");
        byte[] open = BmpWriter.open(64500, hex("4504 00010103"));
        try (Scene always = Scene.on(collector.dial("127.0.5.8"), "forced-on");
                Scene never = Scene.on(collector.dial("127.0.5.9"), "forced-off")) {
            always.router.send(BmpWriter.initiation("forced-on", "")).up(PEER);
            never.router.send(BmpWriter.initiation("forced-off", "")).send(PEER.up(open, open, NOTHING));

            assertThat(always.send(PEER, readableBothWays).settle(PEER).routes("prefix"))
                    .containsExactly("10.2.0.0/16");
            assertThat(never.send(PEER, readableBothWays).settle(PEER).routes("path_id"))
                    .containsExactly("0", "0", "0");
        }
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
        bystander.api.awaitTables("hasty", "198.51.100.1 in-pre ipv4-unicast stale 20000");
        assertThat(collector.sidecar().http().metric("ribwatch_collector_pauses_total"))
                .isPositive();
    }
}
