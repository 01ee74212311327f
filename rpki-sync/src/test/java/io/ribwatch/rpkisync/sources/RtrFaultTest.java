package io.ribwatch.rpkisync.sources;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Caches that break the protocol. Each gets an Error Report, and its last good set stays. */
class RtrFaultTest {
    private MockCache cache;

    @BeforeEach
    void start() throws IOException {
        cache = MockCache.start();
        cache.accept(2);
    }

    @AfterEach
    void stop() throws IOException {
        cache.close();
    }

    private void assertRefused(int code, String pdu, String cause, Delivery good) throws Exception {
        assertThat(cache.expectReport(code, pdu)).contains(cause);
        Feed.Reading reading = cache.next();
        assertThat(reading.problem()).contains(cause);
        assertThat(reading.delivery()).isSameAs(good);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            2 | 02070008 00000018 00000002 00000e10 00000001 00000e10 | 0 | End of Data has session ID 8, not 7
            0 | 00070008 0000000c 00000002                            | 0 | End of Data has session ID 8, not 7
            2 | 02000008 0000000c 00000002                            | 0 | Serial Notify has session ID 8, not 7
            1 | 01070007 0000000c 00000002                            | 0 | has 12 bytes, not 24
            2 | 02040000 00000014 01181800 0a000501 0000fbf4          | 0 | 10.0.5.1/24 has host bits set
            2 | 02040000 00000014 00181800 0a000101 0000fbf4          | 0 | 10.0.1.1/24 has host bits set
            1 | 01060000 00000020 01202000 20010db8 00000000 00000000 00000001 0000fbf4 | 0 | 2001:db8::1/32 has host bits
            2 | 02040000 00000014 01181000 0a000500 0000fbf4          | 0 | must be 24 to 32, not 16
            2 | 02040000 00000014 01212100 0a000500 0000fbf4          | 0 | must be 0 to 32
            2 | 02040000 00000010 01181800 0a000500                   | 0 | has 16 bytes, not 20
            2 | 02040000 ffffffff                                     | 0 | claims 4294967295 bytes
            2 | 020b0100 0000000e 00000005 0000                       | 0 | not a positive multiple of 4
            2 | 02030007 00000008                                     | 0 | PDU type 3 within an answer
            2 | 02050000 00000008                                     | 5 | version 2 has no PDU type 5
            1 | 010b0100 00000010 00000005 00000006                   | 5 | version 1 has no PDU type 11
            0 | 00090100 00000008                                     | 5 | version 0 has no PDU type 9
            2 | 02040000 00000014 00181800 0a000500 0000fbf4          | 6 | 10.0.5.0/24 of AS64500, which it never announced
            2 | 020b0000 0000000c 00000005                            | 6 | an ASPA of AS5, which it never announced
            2 | 02040000 00000014 01181800 0a000200 0000fbf4          | 7 | 10.0.2.0/24 of AS64500 twice
            2 | 01040000 00000014 01181800 0a000500 0000fbf4          | 8 | version 1 in a session of version 2
            1 | 02000007 0000000c 00000002                            | 8 | version 2 in a session of version 1
            2 | 020b0100 0000000c 00000005                            | 9 | ASPA of AS5 has no providers
            """)
    void withinAnAnswer(int version, String pdu, int code, String cause) throws Exception {
        cache.speak(version);
        Delivery good = cache.answer();
        cache.announceNews();
        cache.respond();
        cache.vrp(true, 2);
        cache.sendRaw(pdu);

        assertRefused(code, pdu, cause, good);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            02000008 0000000c 00000002                   | 0 | Serial Notify has session ID 8, not 7
            01000007 0000000c 00000002                   | 8 | version 1 in a session of version 2
            02040000 00000014 01181800 0a000500 0000fbf4 | 0 | PDU type 4 unasked
            """)
    void betweenAnswers(String pdu, int code, String cause) throws Exception {
        Delivery good = cache.answer();
        cache.sendRaw(pdu);

        assertRefused(code, pdu, cause, good);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            03030007 00000008 | 4 | version 3 in a session of version 2
            02080000 00000008 | 0 | PDU type 8 in place of a Cache Response
            48545450 2f312e31 | 0 | it does not speak RTR
            """)
    void asTheFirstPdu(String pdu, int code, String cause) throws Exception {
        cache.sendRaw(pdu);

        assertRefused(code, pdu, cause, null);
    }

    @Test
    void aCacheResponseOfAnotherSessionIsFollowedByAWholeNewSet() throws Exception {
        Delivery good = cache.answer();
        cache.announceNews();
        cache.send(Pdu.CACHE_RESPONSE, 8, "");
        assertRefused(0, "02030008 00000008", "Cache Response has session ID 8, not 7", good);

        cache.accept(2);
        cache.respond();
        cache.vrp(true, 2);
        assertThat(cache.end(1, 3600).payload().vrps().list())
                .singleElement()
                .satisfies(vrp -> assertThat(vrp.prefix()).hasToString("10.0.2.0/24"));
    }

    @Test
    void whatRealCachesSendAgainstTheDraftIsAccepted() throws Exception {
        Delivery first = cache.answer();
        cache.announceNews();
        cache.respond();
        cache.vrp(true, 1);
        cache.sendRaw("020b0100 00000014 00000005 00000000 00000006");
        cache.sendRaw("020b0000 00000010 00000001 00000002");
        Delivery second = cache.end(2, 3600);

        assertThat(second.payload().vrps().list())
                .isEqualTo(first.payload().vrps().list());
        assertThat(second.payload().aspas()).containsOnlyKeys(5L).containsEntry(5L, List.of(6L));
    }

    @Test
    void anOlderAspaNeedsProvidersInOneFamily() throws Exception {
        String pdu = "020b0000 00000010 01000000 00000005";
        cache.respond();
        cache.sendRaw(pdu);
        cache.send(Pdu.END_OF_DATA, MockCache.SESSION, "00000001 00000e10 00000001 00000e10");

        assertRefused(9, pdu, "ASPA of AS5 has no providers", null);
    }

    @Test
    void theReportArrivesThoughTheCacheIsStillSending() throws Exception {
        String pdu = "02040000 00000014 01181800 0a000501 0000fbf4";
        cache.respond();
        cache.sendRaw(pdu + "02090100 00000008".repeat(50_000));

        assertRefused(0, pdu, "host bits", null);
    }

    @Test
    void aPduThatDoesNotFitInTheReportIsCut() throws Exception {
        cache.respond();
        cache.send(99, 0, "00".repeat(70_000));

        Pdu report = cache.expect(Pdu.ERROR_REPORT);
        assertThat(8 + report.body().remaining()).isEqualTo(65_535);
        assertThat(report.body().skip(4).u64()).isEqualTo(0x02630000_00011178L);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            020a0001 00000010 00000000 00000000 | it reports: internal error
            020a000c 00000010 00000000 00000000 | it reports: it is restarting
            020a0004 00000010 00000000 00000000 | it reports: unsupported protocol version
            090a0063 00000010 00000000 00000000 | it reports: error 99
            020a0000 0000000c ffffffff          | it reports: corrupt data
            020a0000 00000003                   | it does not speak RTR: a PDU claims 3 bytes
            """)
    void anErrorReportIsNeverAnsweredWithOne(String pdu, String problem) throws Exception {
        Delivery good = cache.answer();
        cache.sendRaw(pdu);

        cache.expectClose();
        assertThat(cache.next())
                .extracting(Feed.Reading::delivery, Feed.Reading::problem)
                .containsExactly(good, problem);
    }
}
