package io.ribwatch.system.rpki;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** A table is counted once, and each later count is worked out from what has changed. Counts are valid, invalid and not found. */
abstract class CountStory {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final long OURS = 64620;
    private static final long THEIRS = 64621;

    private final RpkiStack rpki;
    private final Api api;

    CountStory(RpkiStack rpki) {
        this.rpki = rpki;
        api = rpki.stack().api;
    }

    @Test
    void afterChangesOfRoutesAndVrpsTheCountsAreThoseOfTheWholeTable() throws Exception {
        rpki.publish(Roas.of("10.60.0.0/22 24 64620", "10.60.4.0/22 24 64621"));
        try (Router router = rpki.stack().router("counted")) {
            router.up(PEER)
                    .announce(PEER, OURS, prefixes(0, 1, 2, 3, 4, 5, 6, 7, 8, 9))
                    .endOfRib(PEER);
            awaitFirstCount("counted");
            awaitCountsOfTheWholeTable("4 4 2");

            router.announce(PEER, THEIRS, prefixes(4, 5))
                    .withdraw(PEER, prefixes(0, 1, 8))
                    .announce(PEER, THEIRS, prefixes(1))
                    .announce(PEER, OURS, prefixes(1, 10, 11, 12));
            awaitCountsOfTheWholeTable("5 2 4");

            rpki.publish(Roas.of("10.60.0.0/22 24 64620", "10.60.8.0/22 24 64621"));
            awaitCountsOfTheWholeTable("3 3 5");

            // Routes change under VRPs that change at the same time.
            Roas.of("10.60.0.0/22 22 64620", "10.60.8.0/22 24 64621").write(rpki.file());
            router.announce(PEER, THEIRS, prefixes(9)).withdraw(PEER, prefixes(2, 6));
            awaitCountsOfTheWholeTable("1 4 4");

            router.down(PEER).up(PEER).announce(PEER, OURS, prefixes(1, 3, 20));
            router.announce(PEER, THEIRS, prefixes(9)).endOfRib(PEER);
            awaitCountsOfTheWholeTable("1 2 1");

            router.withdraw(PEER, prefixes(3)).announce(PEER, THEIRS, prefixes(10));
            awaitCountsOfTheWholeTable("2 1 1");

            router.down(PEER);
            awaitCounts("counted", "null null null");
        }
    }

    /** A stored route gets another origin without a change in the history. Only a count of the whole table would find it invalid. */
    @Test
    void aRouteThatNoChangeConcernsIsNotReadAgain() throws Exception {
        TestDatabase database = rpki.stack().database();
        rpki.publish(Roas.of("10.60.100.0/24 24 64628"));
        try (Router router = rpki.stack().router("unread")) {
            router.up(PEER).announce(PEER, 64628, prefixes(100)).endOfRib(PEER);
            awaitFirstCount("unread");
            awaitCounts("unread", "1 0 0");
            database.execute("UPDATE attribute_set SET origin_asn = 64629 WHERE origin_asn = 64628");

            router.announce(PEER, OURS, prefixes(101, 102));
            awaitCounts("unread", "1 0 2");
            rpki.publish(Roas.of("10.60.100.0/24 24 64628", "10.60.101.0/24 24 64620"));
            awaitCounts("unread", "2 0 1");

            router.down(PEER);
            awaitCounts("unread", "null null null");
        } finally {
            database.execute("UPDATE attribute_set SET origin_asn = 64628 WHERE origin_asn = 64629");
        }
    }

    /** Until there is a count that the next can be worked out from. */
    private void awaitFirstCount(String router) throws IOException {
        TestDatabase database = rpki.stack().database();
        Wait.until(() -> assertThat(database.number("""
                SELECT count(routes_at) FROM rpki_count JOIN rib_table t ON t.id = table_id JOIN peer p ON p.id = peer_id
                    JOIN router r ON r.id = router_id WHERE r.name = '%s'
                """.formatted(router))).isPositive());
    }

    private void awaitCountsOfTheWholeTable(String expected) {
        Wait.until(() -> {
            List<String> states = api.fields("/routes?router=counted", "rpki");
            assertThat(Collections.frequency(states, "valid") + " " + Collections.frequency(states, "invalid") + " "
                            + Collections.frequency(states, "not-found"))
                    .isEqualTo(expected);
        });
        awaitCounts("counted", expected);
    }

    private void awaitCounts(String router, String expected) {
        String summary = "/rpki/summary?router=" + router;
        Wait.until(() -> assertThat(Api.line(api.get(summary), "totals/valid", "totals/invalid", "totals/not_found"))
                .isEqualTo(expected));
    }

    private static String[] prefixes(int... numbers) {
        return IntStream.of(numbers).mapToObj(n -> "10.60." + n + ".0/24").toArray(String[]::new);
    }
}
