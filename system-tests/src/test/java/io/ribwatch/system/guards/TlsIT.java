package io.ribwatch.system.guards;

import static io.ribwatch.system.guards.Guarded.BALANCER;
import static io.ribwatch.system.guards.Guarded.environment;
import static io.ribwatch.system.guards.Guarded.proxyLocal;
import static io.ribwatch.system.guards.Guarded.proxyV1;
import static io.ribwatch.system.guards.Guarded.proxyV2;
import static io.ribwatch.system.guards.Guarded.report;
import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.SocketException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TlsIT {
    private static Identity server;
    private static Identity client;
    private static Guarded collector;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        server = Identity.create(folder, "server");
        client = Identity.create(folder, "client");
        collector = Guarded.start(Map.of(
                "tls-certificate", server.certificate(),
                "tls-key", server.key(),
                "tls-client-ca", client.certificate(),
                "trusted-proxies", BALANCER));
    }

    @AfterAll
    static void stop() {
        collector.close();
    }

    @Test
    void aRouterWithACertificateReportsDirectlyOrThroughAProxy() throws Exception {
        try (Scene direct = report(server.secure(collector.dial("127.0.8.1"), Optional.of(client)), "tls-direct");
                Scene proxied = report(
                        server.secure(collector.dial(BALANCER).send(proxyV2("192.0.2.30")), Optional.of(client)),
                        "tls-proxied")) {
            assertThat(direct.api.router("tls-direct").get("address").asText()).isEqualTo("127.0.8.1");
            assertThat(proxied.api.router("tls-proxied").get("address").asText())
                    .isEqualTo("192.0.2.30");
        }
    }

    @Test
    void aRouterWithoutTlsIsRefused() throws Exception {
        collector.expectRefusal("tls", "127.0.8.2", "not TLS", () -> {
            try (Router router = collector.dial("127.0.8.2")) {
                drain(router.send(BmpWriter.initiation("in-the-clear", "")));
            }
        });
    }

    @Test
    void aRouterWithoutACertificateOrWithAnotherAuthoritysIsRefused() throws Exception {
        collector.expectRefusal(
                "tls", "127.0.8.3", "handshake failed", () -> shakeHandsInVain("127.0.8.3", Optional.empty()));
        collector.expectRefusal(
                "tls", "127.0.8.4", "handshake failed", () -> shakeHandsInVain("127.0.8.4", Optional.of(server)));
    }

    private static void shakeHandsInVain(String from, Optional<Identity> identity) throws IOException {
        try (Router plain = collector.dial(from)) {
            // In TLS 1.3 a client learns of its rejection only when it reads.
            assertThatThrownBy(() -> server.secure(plain, identity)
                            .socket()
                            .getInputStream()
                            .read())
                    .isInstanceOfAny(SSLException.class, SocketException.class);
        }
    }

    /** Reads past any TLS alert, to the end of the connection. */
    private static void drain(Router router) throws IOException {
        router.socket().getInputStream().readNBytes(1024);
    }

    @Test
    void oneDeadlineCoversTheProxyHeaderTheHandshakeAndTheFirstMessage() throws Exception {
        Map<String, ?> settings = Map.of(
                "tls-certificate",
                server.certificate(),
                "tls-key",
                server.key(),
                "trusted-proxies",
                BALANCER,
                "first-message-timeout",
                "5s");
        try (Guarded hurried = Guarded.start(settings);
                Scene prompt = report(server.secure(hurried.dial("127.0.8.5"), Optional.empty()), "prompt");
                Router noHeader = hurried.dial(BALANCER).send("PROXY TCP4".getBytes(US_ASCII));
                Router noHandshake = hurried.dial(BALANCER).send(proxyV1("192.0.2.31"));
                Router healthCheck = hurried.dial(BALANCER).send(proxyLocal());
                Router noMessage = server.secure(hurried.dial("127.0.8.6"), Optional.empty())
                        .send(hex("030000"))) {
            for (Router late : List.of(noHeader, noHandshake, healthCheck, noMessage)) {
                late.awaitClosed();
            }
            hurried.awaitLog(BALANCER, "no PROXY header was complete");
            hurried.awaitLog("192.0.2.31 via " + BALANCER, "no TLS handshake was complete");
            hurried.awaitLog("127.0.8.6", "no BMP message was complete");
            assertThat(hurried.refusals("first_message")).isEqualTo(3);
            assertThat(hurried.refusals("")).isEqualTo(3);
            assertThat(prompt.settle(PEER).peers("state")).containsExactly("up");
        }
    }

    @Test
    void aCollectorThatShutsDownSaysSoForEachRouter() throws Exception {
        Guarded leaving = Guarded.start(Map.of("tls-certificate", server.certificate(), "tls-key", server.key()));
        try (Scene scene = report(server.secure(leaving.dial("127.0.8.7"), Optional.empty()), "left-behind");
                Router midHandshake = leaving.dial("127.0.8.8")) {
            leaving.close();
            drain(midHandshake);
            Wait.until(() -> assertThat(Api.line(scene.api.router("left-behind"), "state", "reason"))
                    .isEqualTo("down the collector shut down"));
        } finally {
            leaving.close();
        }
    }

    @Test
    void badSettingsStopTheServiceAndAreNamed(@TempDir Path folder) throws Exception {
        Map<String, Map<String, ?>> cases = Map.of(
                "tls-key: .*must be an unencrypted RSA or EC key.*for another key",
                Map.of("tls-certificate", server.certificate(), "tls-key", client.key()),
                "tls-certificate: it is not set",
                Map.of("tls-client-ca", client.certificate()),
                "allowed-sources: '10.0.0.1/8' has host bits",
                Map.of("allowed-sources", "10.0.0.1/8"),
                "max-connections: it is 0",
                Map.of("max-connections", 0));
        String jar = Needs.ROOT
                .resolve("collector/target/quarkus-app/quarkus-run.jar")
                .toString();
        for (Map.Entry<String, Map<String, ?>> bad : cases.entrySet()) {
            Map<String, String> environment = environment(bad.getValue());
            environment.put("KAFKA_BOOTSTRAP_SERVERS", TestStack.shared().published("kafka.address"));
            environment.put("QUARKUS_HTTP_PORT", Integer.toString(Programs.freePort()));
            environment.put("RIBWATCH_COLLECTOR_PORT", Integer.toString(Programs.freePort()));
            List<String> command = List.of(Programs.java(), "-XX:TieredStopAtLevel=1", "-jar", jar);
            try (Daemon daemon = Daemon.start(command, environment, folder.resolve("collector.log"))) {
                assertThat(daemon.awaitExit()).isEqualTo(1);
                assertThat(daemon.output())
                        .containsPattern("Bad setting ribwatch.collector." + bad.getKey())
                        .doesNotContain("\tat ");
            }
        }
    }
}
