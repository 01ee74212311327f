package io.ribwatch.rpkisync.sources;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HttpSourceTest {
    private static final byte[] CSV = "ASN,Prefix,Max prefix length\nAS1,10.0.0.0/8,8\n".getBytes(UTF_8);
    private static Certificates certificates;
    private static HttpsServer server;

    private Instant now = Instant.parse("2026-01-05T10:00:00Z");

    @BeforeAll
    static void serve(@TempDir Path folder) throws Exception {
        certificates = Certificates.forLoopback(folder);
        server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 5);
        server.setHttpsConfigurator(new HttpsConfigurator(certificates.server()));
        server.start();
    }

    @AfterAll
    static void stop() {
        server.stop(0);
    }

    private HttpSource source(String path, Path caFile, HttpHandler handler) {
        server.createContext(path, handler);
        URI uri = URI.create(
                "https://user:secret@127.0.0.1:" + server.getAddress().getPort() + path + "?token=secret");
        return new HttpSource(
                uri, Network.of(caFile, Duration.ofSeconds(5)), Duration.ZERO, Duration.ofDays(1), () -> now);
    }

    private static void answer(HttpExchange exchange, int status) throws IOException {
        exchange.sendResponseHeaders(status, -1);
        exchange.close();
    }

    @Test
    void asksForGzipAndThenOnlyForAChange() throws IOException {
        HttpSource source = source("/vrps", certificates.pem(), exchange -> {
            if ("\"one\"".equals(exchange.getRequestHeaders().getFirst("If-None-Match"))) {
                answer(exchange, 304);
            } else if ("gzip".equals(exchange.getRequestHeaders().getFirst("Accept-Encoding"))) {
                exchange.getResponseHeaders()
                        .putAll(Map.of("ETag", List.of("\"one\""), "Content-Encoding", List.of("gzip")));
                exchange.sendResponseHeaders(200, 0);
                try (OutputStream out = new GZIPOutputStream(exchange.getResponseBody())) {
                    out.write(CSV);
                }
            }
        });

        Delivery first = source.fetch();

        assertThat(first.payload().vrps().size()).isEqualTo(1);
        assertThat(source.fetch().payload()).isSameAs(first.payload());
        assertThat(source.name()).doesNotContain("secret");
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aDatedSetIsConfirmedForAnHourAndThenOnlyIfItsTimeHasMoved(boolean validatorRuns) throws IOException {
        Instant start = now;
        HttpSource source = source("/dated-" + validatorRuns, certificates.pem(), exchange -> {
            if (exchange.getRequestHeaders().containsKey("If-None-Match")) {
                answer(exchange, 304);
            } else {
                byte[] export = """
                        {"metadata": {"buildtime": "%s"}, "roas": [{"asn": 1, "prefix": "10.0.0.0/8"}]}
                        """.formatted(validatorRuns ? now : start).getBytes(UTF_8);
                exchange.getResponseHeaders().set("ETag", "\"one\"");
                exchange.sendResponseHeaders(200, export.length);
                exchange.getResponseBody().write(export);
                exchange.close();
            }
        });

        for (int minutes = 0; minutes <= 200; minutes += 25) {
            now = start.plus(Duration.ofMinutes(minutes));
            assertThat(source.fetch().freshAt())
                    .isEqualTo(start.plus(Duration.ofMinutes(validatorRuns ? minutes : Math.min(minutes, 50))));
        }
    }

    /** The set arrives on the 5th at 10:00, and the 304 on the 7th. Times are days and hours of that month. */
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            undated         | {}                                        | 05T10 | 07T10 | 08T10
            stated-expiry   | {"valid": "2026-01-06T01:00:00Z"}         | 05T10 | 07T10 | 06T01
            arrived-expired | {"generatedTime": "2026-01-01T09:00:00Z"} | 01T09 | 01T09 | 02T09
            """)
    void a304KeepsASetFreshUnlessItShowsThatItsValidatorHasStopped(
            String name, String metadata, String freshAtFirst, String freshAt, String expiresAt) throws IOException {
        String modified = "Thu, 01 Jan 2026 00:00:00 GMT";
        byte[] export = """
                {"metadata": %s, "roas": [{"asn": 1, "prefix": "10.0.0.0/8"}]}
                """.formatted(metadata).getBytes(UTF_8);
        HttpSource source = source("/" + name, certificates.pem(), exchange -> {
            if (modified.equals(exchange.getRequestHeaders().getFirst("If-Modified-Since"))) {
                answer(exchange, 304);
            } else {
                exchange.getResponseHeaders().set("Last-Modified", modified);
                exchange.sendResponseHeaders(200, export.length);
                exchange.getResponseBody().write(export);
                exchange.close();
            }
        });

        Delivery first = source.fetch();
        now = now.plus(Duration.ofDays(2));
        Delivery later = source.fetch();

        assertThat(later.payload()).isSameAs(first.payload());
        assertThat(List.of(first.freshAt(), later.freshAt(), later.expiresAt()))
                .containsExactly(time(freshAtFirst), time(freshAt), time(expiresAt));
    }

    private static Instant time(String dayAndHour) {
        return Instant.parse("2026-01-" + dayAndHour + ":00:00Z");
    }

    @Test
    void anUnreadyAHangingACutOffAndAnUntrustedServerAreFailures() {
        assertThatThrownBy(source("/unready", certificates.pem(), exchange -> answer(exchange, 503))::fetch)
                .hasMessageContaining("503");
        assertThatThrownBy(source("/hanging", certificates.pem(), exchange -> {})::fetch)
                .isInstanceOf(SocketTimeoutException.class);
        assertThatThrownBy(source("/cut", certificates.pem(), exchange -> {
                    exchange.sendResponseHeaders(200, CSV.length + 20L);
                    exchange.getResponseBody().write(CSV);
                    exchange.getResponseBody().flush();
                    throw new IOException("the server hangs up");
                })::fetch)
                .isInstanceOf(IOException.class);
        assertThatThrownBy(source("/untrusted", null, exchange -> answer(exchange, 200))::fetch)
                .hasMessageContaining("certification path");
    }
}
