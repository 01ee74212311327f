package io.ribwatch.rpkisync.sources;

import static io.ribwatch.rpkisync.sources.MockCache.SESSION;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Caches that keep to the protocol. */
class RtrSourceTest {
    private static final Map<Long, List<Long>> ASPAS = Map.of(1L, List.of(2L));

    private MockCache cache;

    @AfterEach
    void stop() throws IOException {
        cache.close();
    }

    private static List<String> prefixes(Delivery delivery) {
        return delivery.payload().vrps().list().stream()
                .map(vrp -> vrp.prefix().toString())
                .toList();
    }

    @Test
    void followsNotifiesRefreshesAndResets() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        cache.respond();
        cache.vrp(true, 1);
        cache.send(Pdu.IPV6_PREFIX, 0, "01 20 30 00 20010db8 00000000 00000000 00000000 ffffffff");
        cache.send(Pdu.ROUTER_KEY, 0x100, "00");
        cache.send(Pdu.ASPA, 0x100, "00000001 00000002 00000003");
        cache.send(Pdu.ASPA, 0x100, "00000004 00000000");
        Delivery first = cache.end(1, 3600);
        assertThat(prefixes(first)).containsExactly("10.0.1.0/24", "2001:db8::/32");
        assertThat(first.payload().aspas()).isEqualTo(Map.of(1L, List.of(2L, 3L), 4L, List.of(0L)));
        assertThat(first.expiresAt()).isEqualTo(first.freshAt().plusSeconds(3600));

        Pdu query = cache.announceNews();
        assertThat(List.of((long) query.field(), query.body().u32())).containsExactly((long) SESSION, 1L);
        cache.respond();
        cache.vrp(false, 1);
        cache.vrp(true, 2);
        cache.send(Pdu.ASPA, 0x100, "00000004 00000005");
        cache.send(Pdu.ASPA, 0, "00000001");
        Delivery second = cache.end(2, 1);
        assertThat(prefixes(second)).containsExactly("10.0.2.0/24", "2001:db8::/32");
        assertThat(second.payload().aspas()).isEqualTo(Map.of(4L, List.of(5L)));

        cache.expect(Pdu.SERIAL_QUERY);
        cache.send(Pdu.CACHE_RESET, 0, "");
        cache.expect(Pdu.RESET_QUERY);
        cache.respond();
        cache.vrp(true, 3);
        assertThat(prefixes(cache.end(9, 3600))).containsExactly("10.0.3.0/24");
    }

    @Test
    void olderAspasAreJoinedOverFamiliesAndMayBeReplacedBeforeTheyAreWithdrawn() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        cache.respond();
        cache.send(Pdu.ASPA, 0, "01 00 0001 00000004 00000005");
        cache.send(Pdu.ASPA, 0, "01 01 0002 00000004 00000000 00000006");
        cache.send(Pdu.ASPA, 0, "01 00 0000 00000008");
        cache.send(Pdu.ASPA, 0, "01 01 0001 00000008 00000009");
        assertThat(cache.end(1, 3600).payload().aspas()).isEqualTo(Map.of(4L, List.of(5L, 6L), 8L, List.of(9L)));

        cache.announceNews();
        cache.respond();
        cache.send(Pdu.ASPA, 0, "01 00 0001 00000004 00000007");
        cache.send(Pdu.ASPA, 0, "00 00 0001 00000004 00000005");
        cache.send(Pdu.ASPA, 0, "00 01 0000 00000008");
        assertThat(cache.end(2, 3600).payload().aspas()).isEqualTo(Map.of(4L, List.of(6L, 7L)));
    }

    @Test
    void aSessionIdMayChangeWithACacheResetAndAnEarlyNotifyMeansNothing() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        cache.sendRaw("00 00 0063 0000000c 00000001");
        cache.answer();

        cache.announceNews();
        cache.send(Pdu.CACHE_RESET, 0, "");
        cache.expect(Pdu.RESET_QUERY);
        cache.send(Pdu.CACHE_RESPONSE, 8, "");
        cache.vrp(true, 3);
        cache.send(Pdu.SERIAL_NOTIFY, 8, "00000002");
        cache.send(Pdu.END_OF_DATA, 8, "00000001 00000e10 00000001 00000e10");

        assertThat(prefixes(cache.next().delivery())).containsExactly("10.0.3.0/24");
        assertThat(cache.expect(Pdu.SERIAL_QUERY).field()).isEqualTo(8);
    }

    @Test
    void stepsDownOnAnErrorAndOnAClose() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        cache.send(Pdu.ERROR_REPORT, RtrError.UNSUPPORTED_VERSION.code, "00000000 00000000");
        cache.expectClose();
        cache.accept(1);
        cache.hangUp();
        cache.accept(0);

        assertThat(prefixes(cache.answer())).containsExactly("10.0.1.0/24");
    }

    @Test
    void aCacheThatHangsUpWhileItRestartsIsAskedForTheVersionThatWorked() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        Delivery good = cache.answer();
        cache.hangUp();
        assertThat(cache.next().problem()).isEqualTo("it closed the connection");

        for (int i = 0; i < 2; i++) {
            cache.accept(2);
            cache.hangUp();
            assertThat(cache.next())
                    .extracting(Feed.Reading::delivery, Feed.Reading::problem)
                    .containsExactly(good, "it closed the connection without an answer");
        }

        cache.accept(2);
        assertThat(cache.answer().payload().aspas()).isEqualTo(ASPAS);
    }

    @Test
    void aHangUpAtTheFirstConnectionDeliversNoSetWithoutAspas() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        cache.hangUp();
        cache.accept(1);
        cache.respond();
        cache.expectClose();

        cache.accept(2);
        assertThat(cache.answer().payload().aspas()).isEqualTo(ASPAS);
    }

    @Test
    void aCacheThatHangsUpOnlyOnVersion2IsFollowedInVersion1AndAskedAgainLater() throws Exception {
        cache = MockCache.start();
        cache.accept(2);
        cache.hangUp();
        cache.accept(1);
        cache.respond();
        cache.accept(2);
        cache.hangUp();
        cache.accept(1);
        assertThat(prefixes(cache.answer())).containsExactly("10.0.1.0/24");

        cache.announceNews();
        cache.pass(Duration.ofSeconds(30));
        cache.respond();
        cache.end(2, 3600);
        cache.expectClose();

        cache.accept(2);
        assertThat(cache.answer().payload().aspas()).isEqualTo(ASPAS);
    }

    @Test
    void noDataAndAHangAreFailuresAndNoEmptySet() throws Exception {
        cache = MockCache.start(Duration.ofSeconds(3));
        cache.accept(2);
        cache.send(Pdu.ERROR_REPORT, RtrError.NO_DATA.code, "00000000 00000002 6869");
        assertThat(cache.next())
                .extracting(Feed.Reading::delivery, Feed.Reading::problem)
                .containsExactly(null, "it reports: it has no data yet (hi)");

        cache.accept(2);
        cache.speak(1);
        Delivery good = cache.answer();
        cache.announceNews();
        cache.respond();
        cache.vrp(false, 1);
        assertThat(cache.next())
                .extracting(Feed.Reading::delivery, Feed.Reading::problem)
                .containsExactly(good, "it does not answer in time");

        cache.accept(2);
        assertThat(cache.answer().payload().aspas()).isEqualTo(ASPAS);
    }

    @Test
    void overTlsTheCertificateMustBeTrusted(@TempDir Path folder) throws Exception {
        Certificates certificates = Certificates.forLoopback(folder);
        cache = overTls(certificates, null);
        assertThatThrownBy(() -> cache.accept(2)).isInstanceOf(IOException.class);
        assertThat(cache.next().problem()).contains("certification path");
        cache.close();

        cache = overTls(certificates, certificates.pem());
        cache.accept(2);
        assertThat(prefixes(cache.answer())).containsExactly("10.0.1.0/24");
        cache.sendRaw("02 63 0000 00000008");
        cache.expectReport(5, "02 63 0000 00000008");
    }

    private static MockCache overTls(Certificates certificates, Path trusted) throws Exception {
        return new MockCache(
                certificates
                        .server()
                        .getServerSocketFactory()
                        .createServerSocket(0, 5, InetAddress.getLoopbackAddress()),
                "rtrs",
                Network.of(trusted, Duration.ofMinutes(1)));
    }
}
