package io.ribwatch.rpkisync.sources;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bytes.ByteWriter;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The test plays the cache, PDU by PDU. */
class RtrSourceTest {
    private static final int SESSION = 7;

    private final BlockingQueue<Feed.Reading> readings = new LinkedBlockingQueue<>();
    private ServerSocket listener;
    private Socket cache;
    private Feed feed;
    private int version;

    private void start(ServerSocket server, String url, Network network) throws IOException {
        listener = server;
        listener.setSoTimeout(60_000);
        feed = new Feed(
                Source.parse(url + ":" + server.getLocalPort(), network, Duration.ZERO, Duration.ZERO),
                () -> readings.add(feed.reading()));
        feed.start();
    }

    private void start(Duration timeout) throws IOException {
        start(new ServerSocket(0, 5, InetAddress.getLoopbackAddress()), "rtr://127.0.0.1", Network.of(null, timeout));
    }

    @AfterEach
    void stop() throws IOException {
        feed.stop();
        listener.close();
        cache.close();
    }

    private void accept(int expectedVersion) throws IOException {
        if (cache != null) {
            cache.close();
        }
        cache = listener.accept();
        version = expectedVersion;
        expect(Pdu.RESET_QUERY);
    }

    private Pdu expect(int type) throws IOException {
        Pdu query = Pdu.read(new DataInputStream(cache.getInputStream()));
        assertThat(List.of(query.version(), query.type())).containsExactly(version, type);
        return query;
    }

    private void send(int type, int field, String hex) throws IOException {
        cache.getOutputStream()
                .write(Pdu.write(version, type, field, new ByteWriter().hex(hex).toBytes()));
    }

    private void vrp(boolean announce, int thirdOctet) throws IOException {
        send(Pdu.IPV4_PREFIX, 0, "%02x 18 18 00 0a00%02x00 0000fbf4".formatted(announce ? 1 : 0, thirdOctet));
    }

    private Delivery end(int serial, int refresh) throws Exception {
        send(
                Pdu.END_OF_DATA,
                SESSION,
                version == 0 ? "%08x".formatted(serial) : "%08x %08x 00000001 00000e10".formatted(serial, refresh));
        return next().delivery();
    }

    private Feed.Reading next() throws InterruptedException {
        return requireNonNull(readings.poll(60, TimeUnit.SECONDS));
    }

    private static List<String> prefixes(Delivery delivery) {
        return delivery.payload().vrps().list().stream()
                .map(vrp -> vrp.prefix().toString())
                .toList();
    }

    @Test
    void followsNotifiesRefreshesAndResets() throws Exception {
        start(Duration.ofMinutes(1));
        accept(2);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(true, 1);
        send(Pdu.IPV6_PREFIX, 0, "01 20 30 00 20010db8 00000000 00000000 00000000 ffffffff");
        send(Pdu.ROUTER_KEY, 0x100, "00");
        send(Pdu.ASPA, 0x100, "00000001 00000002 00000003");
        send(Pdu.ASPA, 0, "01 00 0001 00000004 00000005");
        send(Pdu.ASPA, 0, "01 01 0001 00000004 00000006");
        Delivery first = end(1, 3600);
        assertThat(prefixes(first)).containsExactly("10.0.1.0/24", "2001:db8::/32");
        assertThat(first.payload().aspas()).isEqualTo(Map.of(1L, List.of(2L, 3L), 4L, List.of(5L, 6L)));
        assertThat(first.expiresAt()).isEqualTo(first.freshAt().plusSeconds(3600));

        send(Pdu.SERIAL_NOTIFY, SESSION, "00000002");
        Pdu query = expect(Pdu.SERIAL_QUERY);
        assertThat(List.of((long) query.field(), query.body().u32())).containsExactly((long) SESSION, 1L);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(false, 1);
        vrp(true, 2);
        send(Pdu.ASPA, 0, "00000001");
        Delivery second = end(2, 1);
        assertThat(prefixes(second)).containsExactly("10.0.2.0/24", "2001:db8::/32");
        assertThat(second.payload().aspas()).containsOnlyKeys(4L);

        expect(Pdu.SERIAL_QUERY);
        send(Pdu.CACHE_RESET, 0, "");
        expect(Pdu.RESET_QUERY);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(true, 3);
        assertThat(prefixes(end(9, 3600))).containsExactly("10.0.3.0/24");
    }

    @Test
    void stepsDownOnAnErrorAndOnAClose() throws Exception {
        start(Duration.ofMinutes(1));
        accept(2);
        send(Pdu.ERROR_REPORT, Pdu.UNSUPPORTED_VERSION, "00000000 00000000");
        accept(1);
        cache.close();
        accept(0);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(true, 1);

        assertThat(prefixes(end(1, 0))).containsExactly("10.0.1.0/24");
    }

    @Test
    void noDataAHangAndABrokenAnswerAreFailuresAndNoEmptySet() throws Exception {
        start(Duration.ofSeconds(3));
        accept(2);
        send(Pdu.ERROR_REPORT, Pdu.NO_DATA, "00000000 00000002 6869");
        assertThat(next())
                .extracting(Feed.Reading::delivery, Feed.Reading::problem)
                .containsExactly(null, "it reports: it has no data yet (hi)");

        accept(2);
        version = 1;
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(true, 1);
        Delivery good = end(1, 1);
        expect(Pdu.SERIAL_QUERY);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(false, 1);
        assertThat(next())
                .extracting(Feed.Reading::delivery, Feed.Reading::problem)
                .containsExactly(good, "it does not answer in time");

        accept(2);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(false, 5);
        assertThat(next().problem()).contains("never announced");
    }

    @Test
    void overTlsTheCertificateMustBeTrusted(@TempDir Path folder) throws Exception {
        Certificates certificates = Certificates.forLoopback(folder);
        ServerSocket server = certificates
                .server()
                .getServerSocketFactory()
                .createServerSocket(0, 5, InetAddress.getLoopbackAddress());
        start(server, "rtrs://127.0.0.1", Network.of(null, Duration.ofMinutes(1)));
        assertThatThrownBy(() -> accept(2)).isInstanceOf(IOException.class);
        assertThat(next().problem()).contains("certification path");
        feed.stop();
        server.close();

        readings.clear();
        start(
                certificates
                        .server()
                        .getServerSocketFactory()
                        .createServerSocket(0, 5, InetAddress.getLoopbackAddress()),
                "rtrs://127.0.0.1",
                Network.of(certificates.pem(), Duration.ofMinutes(1)));
        accept(2);
        send(Pdu.CACHE_RESPONSE, SESSION, "");
        vrp(true, 1);
        assertThat(prefixes(end(1, 3600))).containsExactly("10.0.1.0/24");
    }
}
