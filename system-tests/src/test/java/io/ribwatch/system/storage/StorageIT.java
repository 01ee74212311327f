package io.ribwatch.system.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.schema.Signature;
import io.ribwatch.system.mrt.Archive;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Retention and garbage collection, on whichever of the three databases the environment names. */
@OwnStack
class StorageIT {
    private static TestStack stack;

    @BeforeAll
    static void startWithConstantMaintenance() throws IOException {
        stack = TestStack.partial(
                "storage",
                Map.of("RIBWATCH_WRITER_MAINTENANCE_INTERVAL", "200ms", "RIBWATCH_WRITER_GARBAGE_INTERVAL", "0s"));
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void aShorterRetentionRemovesThePastAndWhatOnlyItReferredTo() throws Exception {
        if (Jobs.exist(stack)) {
            // As if the aggregates had been there all along.
            stack.database().execute("UPDATE churn_handover SET at = '-infinity'");
        }
        Story old = new Story(stack, "old", 65010, Duration.ofDays(9));
        Story recent = new Story(stack, "recent", 65020, Duration.ofDays(3));
        Jobs.compressHistory(stack);
        Jobs.run(stack, "policy_refresh_continuous_aggregate");
        old.assertIsRemembered();
        recent.assertIsRemembered();

        stack.environment.putAll(
                Map.of("RIBWATCH_WRITER_RETENTION_HISTORY", "5d", "RIBWATCH_WRITER_RETENTION_CHURN_MINUTE", "5d"));
        stack.restart("rib-writer");

        TestDatabase database = stack.database();
        Wait.until(() -> {
            Jobs.run(stack, "policy_retention");
            for (String table : List.of("route_history", "churn_minute", "route_return")) {
                assertThat(database.number("SELECT count(*) FROM " + table + " WHERE time < now() - interval '6 days'"))
                        .as(table)
                        .isZero();
            }
            assertThat(database.column("SELECT origin_asn FROM attribute_set WHERE origin_asn BETWEEN 65010 AND 65021"))
                    .containsExactlyInAnyOrder("65010", "65020", "65021");
            assertThat(database.column("SELECT prefix FROM prefix_origin WHERE origin_asn IN (65010, 65011)"))
                    .containsExactlyInAnyOrder("10.0.4.0/24", "10.0.5.0/24");
        });
        Jobs.run(stack, "policy_refresh_continuous_aggregate");
        recent.assertIsRemembered();
        old.assertChurnIsRemembered("hour", "day");
        JsonNode problem = stack.api.expect(400, "/routes?router=old&at=" + old.moments.get(0));
        Instant earliest = Instant.parse(problem.get("earliest").asText());
        assertThat(problem.get("detail").asText())
                .contains(problem.get("earliest").asText());
        assertThat(earliest).isBetween(old.moments.get(3), recent.moments.get(0));
        assertThat(stack.api.fields("/routes?router=old&at=" + earliest.plusSeconds(600), "prefix"))
                .containsExactly("10.0.4.0/24", "10.0.5.0/24");

        stack.environment.put("RIBWATCH_WRITER_RETENTION_HISTORY", "60d");
        stack.restart("rib-writer");
        Wait.until(() -> assertThat(
                        stack.database().column("SELECT keep = '60 days' FROM retention WHERE kind = 'history'"))
                .containsExactly("t"));
        stack.api.expect(400, "/history?from=" + old.moments.get(0));
    }

    @Test
    void anImportIsSparedForAWhileAndThenAgesLikeTheRest(@TempDir Path folder) throws Exception {
        TestDatabase database = stack.database();
        for (String year : List.of("2013", "2014")) {
            Instant time = Instant.parse(year + "-03-01T12:00:00Z");
            Archive archive = new Archive()
                    .table(time)
                    .route(time, Archive.FIRST, "10.14.0.0/24", 64514)
                    .announce(time.plusSeconds(60), Archive.FIRST, 64515, "10.14.0.0/24");
            assertThat(InProcess.run(Archive.importing(stack, "of-" + year, archive.save(folder))))
                    .contains("spared until");
        }
        String age =
                "UPDATE imported_file SET started_at = started_at - interval '31 days' WHERE first_at < '%s-01-01'";
        String years = "SELECT extract(year FROM time) FROM route_history WHERE time < '2015-01-01'";

        database.execute(age.formatted(2014));
        Wait.until(() -> assertThat(database.column(years)).containsExactly("2014"));
        Jobs.run(stack, "policy_retention");
        assertThat(stack.api.fields("/routes?router=of-2014&at=2014-03-01T12:00:30Z", "origin_asn"))
                .containsExactly("64514");
        stack.api.expect(400, "/routes?router=of-2013&at=2013-03-01T12:00:30Z");
        stack.api.expect(400, "/routes?at=2014-03-01T12:00:30Z");

        database.execute(age.formatted(2015));
        Wait.until(() -> {
            Jobs.run(stack, "policy_retention");
            assertThat(database.column(years)).isEmpty();
        });
        stack.api.expect(400, "/history?router=of-2014&from=2014-01-01");
        assertThat(stack.api.fields("/routes?router=of-2014", "origin_asn")).containsExactly("64515");
    }

    @Test
    void aJobThatFailsIsAProblemUntilItWorksAgain() throws Exception {
        if (Jobs.exist(stack)) {
            TestDatabase database = stack.database();
            long job = database.number("""
                    SELECT job_id FROM timescaledb_information.jobs
                    WHERE proc_name = 'policy_compression' AND hypertable_name = 'peer_statistics'
                    """);
            String configure = """
                    UPDATE _timescaledb_config.bgw_job SET config = config || '{"compress_after": "%s"}' WHERE id = %2$d;
                    SELECT alter_job(%2$d, scheduled => true, next_start => now())
                    """;
            database.execute(configure.formatted("nonsense", job));
            Wait.until(() ->
                    assertThat(problems()).contains("(policy_compression on peer_statistics) fails:", "nonsense"));
            database.execute("SELECT alter_job(" + job + ", scheduled => false)");
            assertThat(problems()).contains("is paused");
            database.execute(configure.formatted("2 days", job));
        }
        Wait.until(() -> assertThat(problems()).doesNotContain("TimescaleDB"));
    }

    private static String problems() {
        return stack.api.get("/status").get("problems").toString();
    }

    @Test
    void whatNoRouteOrChangeRefersToGoesAndCanComeBack() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.8", 64508);
        TestDatabase database = stack.database();
        String[] unused = IntStream.range(0, 3 * Signature.PACK)
                .mapToObj(n -> "172." + (20 + n / 256) + "." + n % 256 + ".0/24")
                .toArray(String[]::new);
        String ourSets = " FROM attribute_set WHERE origin_asn BETWEEN 65030 AND 69999";
        try (Router router = stack.router("unused").up(peer)) {
            router.announce(peer, 65030, "172.22.0.0/24").announce(peer, 65031, "172.22.1.0/24");
            for (int n = 0; n < unused.length; n++) {
                router.announce(peer, 66_000 + n, unused[n]);
            }
            router.endOfRib(peer).withdraw(peer, unused).withdraw(peer, "172.22.1.0/24");
            stack.api.awaitTables("unused", "198.51.100.8 in-pre ipv4-unicast synced 1");
            List<String> packs = database.column("SELECT DISTINCT id / " + Signature.PACK + ourSets);

            database.execute("""
                    DELETE FROM route_history WHERE destination IN (SELECT number FROM destination WHERE prefix << '172.20.0.0/15')
                    """);

            Wait.until(() -> {
                assertThat(database.column("SELECT prefix FROM destination WHERE prefix << '172.20.0.0/14'"))
                        .containsExactlyInAnyOrder("172.22.0.0/24", "172.22.1.0/24");
                assertThat(database.column("SELECT origin_asn" + ourSets)).containsExactlyInAnyOrder("65030", "65031");
                List<String> signed = database.column("SELECT pack FROM attribute_signature");
                assertThat(signed)
                        .containsExactlyInAnyOrderElementsOf(
                                database.column("SELECT DISTINCT id / " + Signature.PACK + " FROM attribute_set"));
                assertThat(packs).anyMatch(pack -> !signed.contains(pack));
            });
            assertThat(stack.api.fields("/routes?as_path=_65030$", "prefix")).containsExactly("172.22.0.0/24");
            assertThat(stack.api.fields("/history?as_path=_65031$", "change", "prefix"))
                    .containsExactly("withdraw 172.22.1.0/24");

            router.announce(peer, 66_000, unused[0]);
            stack.api.awaitTables("unused", "198.51.100.8 in-pre ipv4-unicast synced 2");
            assertThat(stack.api.fields("/routes?as_path=_66000$", "prefix")).containsExactly(unused[0]);
        }
    }

    @Test
    void numbersThatAreInUseArePassedOverWhenTheirSequencesAreSetBack() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.6", 64506);
        try (Router router = stack.router("numbers")) {
            router.up(peer).announce(peer, 64991, "172.25.0.0/24").endOfRib(peer);
            stack.api.awaitTables("numbers", "198.51.100.6 in-pre ipv4-unicast synced 1");
            stack.database().execute("ALTER SEQUENCE destination_block RESTART; ALTER SEQUENCE attribute_pack RESTART");
            stack.restart("rib-writer");

            router.announce(peer, 64992, "172.25.1.0/24");
            stack.api.awaitTables("numbers", "198.51.100.6 in-pre ipv4-unicast synced 2");
            assertThat(stack.api.fields("/routes?as_path=_64991$", "prefix")).containsExactly("172.25.0.0/24");
            assertThat(stack.api.fields("/routes?as_path=_64992$", "prefix")).containsExactly("172.25.1.0/24");
        }
    }

    @Test
    void aLargeDatabaseOfWhichNothingHasExpiredIsCollectedOnlyOnceInTheHistorysWindow() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.7", 64507);
        TestDatabase database = stack.database();
        String resize = "UPDATE rib_table SET routes = %d WHERE peer_id IN (SELECT id FROM peer WHERE asn = 64507)";
        String epoch = "SELECT epoch FROM garbage_state";
        try (Router router = stack.router("large")) {
            router.up(peer).announce(peer, 64990, "172.24.0.0/24").endOfRib(peer);
            stack.api.awaitTables("large", "198.51.100.7 in-pre ipv4-unicast synced 1");
            database.execute(resize.formatted(150_000_000));
            try {
                awaitMaintenance();
                long before = database.number(epoch);
                awaitMaintenance();
                assertThat(database.number(epoch)).isEqualTo(before);

                database.execute("UPDATE garbage_state SET history_from = now() - interval '121 days'");
                awaitMaintenance();
                awaitMaintenance();
                assertThat(database.number(epoch))
                        .as("one collection has begun and ended")
                        .isEqualTo(before + 2);
            } finally {
                database.execute(resize.formatted(1));
            }
        }
    }

    /** Until a whole run has passed. Each begins by moving the windows. */
    private static void awaitMaintenance() throws Exception {
        String window = "SELECT retained_from FROM retention WHERE kind = 'events'";
        for (int begun = 0; begun < 2; begun++) {
            List<String> before = stack.database().column(window);
            Wait.until(() -> assertThat(stack.database().column(window)).isNotEqualTo(before));
        }
    }

    @Test
    void aSetThatComesBackWhileItIsCollectedIsNeverLost() throws Exception {
        BmpWriter peer = BmpWriter.peer("198.51.100.9", 64509);
        TestDatabase database = stack.database();
        String[] prefixes =
                IntStream.range(0, 50).mapToObj(n -> "172.16." + n + ".0/24").toArray(String[]::new);
        long firstEpoch = database.number("SELECT epoch FROM garbage_state");
        try (Router router = stack.router("garbage").up(peer).endOfRib(peer)) {
            for (int round = 0; round < 40; round++) {
                for (int n = 0; n < prefixes.length; n++) {
                    router.announce(peer, 70_000 + n, prefixes[n]);
                }
                stack.api.awaitTables("garbage", "198.51.100.9 in-pre ipv4-unicast synced 50");
                assertThat(database.number("""
                        SELECT count(*) FROM rib_route r JOIN rib_attributes a ON a.id = r.attributes
                        JOIN prefix_origin p ON p.prefix = r.prefix AND p.origin_asn = a.origin_asn WHERE r.prefix << '172.16.0.0/16'
                        """)).isEqualTo(50);
                router.withdraw(peer, prefixes);
                stack.api.awaitTables("garbage", "198.51.100.9 in-pre ipv4-unicast synced 0");
                database.execute("""
                        DELETE FROM route_history WHERE destination IN (SELECT number FROM destination WHERE prefix << '172.16.0.0/16')
                        """);
            }
        }
        assertThat(database.number("SELECT epoch FROM garbage_state")).isGreaterThan(firstEpoch + 2);
        Wait.until(() -> assertThat(database.number("SELECT count(*) FROM attribute_set WHERE origin_asn >= 70000"))
                .isZero());
    }
}
