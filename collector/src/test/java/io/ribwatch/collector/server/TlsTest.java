package io.ribwatch.collector.server;

import static io.ribwatch.collector.server.Guarded.BALANCER;
import static io.ribwatch.collector.server.Guarded.hex;
import static io.ribwatch.collector.server.Guarded.proxyLocal;
import static io.ribwatch.collector.server.Guarded.proxyV1;
import static io.ribwatch.collector.server.Guarded.proxyV2;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.quarkus.test.junit.QuarkusTest;
import io.quarkus.test.junit.QuarkusTestProfile;
import io.quarkus.test.junit.TestProfile;
import io.ribwatch.testing.Identity;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.SocketException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.net.ssl.SSLException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

@QuarkusTest
@TestProfile(TlsTest.Certificates.class)
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class TlsTest {
    private final Identity server = identity("server");
    private final Optional<Identity> client = Optional.of(identity("client"));
    private Guarded collector;

    public static final class Certificates implements QuarkusTestProfile {
        @Override
        public Map<String, String> getConfigOverrides() {
            return Guarded.overrides(Map.of(
                    "tls-certificate", identity("server").certificate(),
                    "tls-key", identity("server").key(),
                    "tls-client-ca", identity("client").certificate(),
                    "trusted-proxies", BALANCER,
                    "first-message-timeout", "5s"));
        }
    }

    private static Identity identity(String name) {
        try {
            return Identity.in(Path.of("target", "identities").toAbsolutePath(), name);
        } catch (IOException | InterruptedException | GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @BeforeAll
    void start() {
        collector = Guarded.running();
    }

    @AfterAll
    void stop() {
        collector.close();
    }

    @Test
    void aRouterWithACertificateReportsDirectlyOrThroughAProxy() throws Exception {
        collector
                .report(server.secure(collector.dial("127.0.8.1"), client), "tls-direct", "127.0.8.1")
                .close();
        Router proxied = collector.dial(BALANCER).send(proxyV2("192.0.2.30"));
        collector
                .report(server.secure(proxied, client), "tls-proxied", "192.0.2.30")
                .close();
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

    private void shakeHandsInVain(String from, Optional<Identity> identity) throws IOException {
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
        double all = collector.refusals("");
        try (Router prompt =
                        collector.report(server.secure(collector.dial("127.0.8.5"), client), "prompt", "127.0.8.5");
                Router noHeader = collector.dial(BALANCER).send("PROXY TCP4".getBytes(US_ASCII));
                Router noHandshake = collector.dial(BALANCER).send(proxyV1("192.0.2.31"));
                Router healthCheck = collector.dial(BALANCER).send(proxyLocal());
                Router noMessage =
                        server.secure(collector.dial("127.0.8.6"), client).send(hex("030000"))) {
            for (Router late : List.of(noHeader, noHandshake, healthCheck, noMessage)) {
                late.awaitClosed();
            }
            collector.awaitLog(BALANCER, "no PROXY header was complete");
            collector.awaitLog("192.0.2.31 via " + BALANCER, "no TLS handshake was complete");
            collector.awaitLog("127.0.8.6", "no BMP message was complete");
            assertThat(collector.refusals("first_message")).isEqualTo(3);
            assertThat(collector.refusals("")).isEqualTo(all + 3);
            collector.stillReports(prompt, "127.0.8.5");
        }
    }
}
