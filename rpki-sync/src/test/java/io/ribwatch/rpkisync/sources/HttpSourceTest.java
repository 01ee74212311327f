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
import java.util.List;
import java.util.Map;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HttpSourceTest {
    private static final byte[] CSV = "ASN,Prefix,Max prefix length\nAS1,10.0.0.0/8,8\n".getBytes(UTF_8);
    private static Certificates certificates;
    private static HttpsServer server;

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

    private static HttpSource source(String path, Path caFile, HttpHandler handler) {
        server.createContext(path, handler);
        URI uri = URI.create(
                "https://user:secret@127.0.0.1:" + server.getAddress().getPort() + path + "?token=secret");
        return new HttpSource(uri, Network.of(caFile, Duration.ofSeconds(5)), Duration.ZERO, Duration.ofDays(1));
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
