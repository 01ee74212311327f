package io.ribwatch.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.launcher.stack.Service;
import io.ribwatch.system.rpki.Roas;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Pins how many rows the main searches read, by PostgreSQL's own counters over all relations, so that it holds for any
 * layout of the tables. Four peers have the same 12,500 prefixes, ten to an origin, and a fifth of them have changed. A
 * search that reads through even one table, or through one table's history, is far over its bound.
 */
@OwnStack
class RowsReadIT {
    private static final List<BmpWriter> PEERS = IntStream.rangeClosed(1, 4)
            .mapToObj(n -> BmpWriter.peer("198.51.100." + n, 64500 + n))
            .toList();
    private static final int ORIGINS = 1250;
    private static final int FIRST_ORIGIN = 100_000;

    /** For what the API reads on its own schedule, such as the schema's version. */
    private static final int SLACK = 100;

    /** Rows of sequential scans and entries of indexes. TimescaleDB's catalogue is read in planning, and does not count. */
    private static final String ROWS_READ = """
            SELECT sum(rows) FROM (SELECT schemaname, seq_tup_read FROM pg_stat_user_tables
                UNION ALL SELECT schemaname, idx_tup_read FROM pg_stat_user_indexes) counter(schema, rows)
            WHERE schema NOT IN ('_timescaledb_catalog', '_timescaledb_config')
            """;

    @TempDir
    static Path folder;

    private static final List<Long> paused = new ArrayList<>();
    private static TestStack stack;
    private static TestDatabase database;
    private static Router router;
    private static Instant beforeChanges;

    @BeforeAll
    static void loadAndLeaveTheDatabaseToTheApi() throws Exception {
        Path vrps = folder.resolve("vrps.json");
        new Roas(
                        IntStream.range(0, ORIGINS * 10)
                                .mapToObj(n -> prefix(n) + " 24 " + (FIRST_ORIGIN + n / 10))
                                .toList(),
                        Map.of())
                .write(vrps);
        // On a shared server, the transactions of other tests would keep dead rows from the vacuum.
        stack = TestStack.partialWithOwnPostgres(
                "rows-read", Map.of("RIBWATCH_RPKI_SOURCES", vrps.toString()), Service.RPKI_SYNC);
        database = stack.database();
        router = stack.router("edge");
        for (BmpWriter peer : PEERS) {
            router.up(peer);
            announce(peer, 1, 64600);
            router.endOfRib(peer);
        }
        awaitInAllTables("prefix=10.49.249.0/24");
        beforeChanges = Instant.now();
        for (BmpWriter peer : PEERS) {
            announce(peer, 5, 64601);
        }
        awaitInAllTables("prefix=10.49.200.0/24&as_path=_64601_");
        for (BmpWriter peer : PEERS) {
            router.announce(peer, 64666, "10.49.0.0/25");
        }
        awaitInAllTables("origin=64666");
        // It is the newest pair of prefix and origin, so all have been checked once it has a time.
        Wait.until(() ->
                assertThat(stack.api.only("/rpki/invalids").hasNonNull("since")).isTrue());

        for (String service : List.of("rib-writer", "rpki-sync")) {
            paused.add(stack.process(service).pid());
            Programs.signal(stack.process(service).pid(), "STOP");
        }
        endSessions();
        database.execute("VACUUM ANALYZE");
    }

    @AfterAll
    static void stop() throws Exception {
        for (long pid : paused) {
            Programs.signal(pid, "CONT");
        }
        if (router != null) {
            router.close();
        }
        if (stack != null) {
            stack.close();
        }
    }

    /** The columns are the search, its page, the items on it and the rows that the first release read. A search may read half as much again. */
    @ParameterizedTest(name = "{0}, page {1}")
    @CsvSource(delimiter = '|', textBlock = """
            /routes?prefix=10.40.0.0/24                         |  1 |   4 |  47
            /routes?prefix=10.40.0.77                           |  1 |   4 |  47
            /routes?prefix=10.40.0.0/16&match=covered           |  1 | 100 | 639
            /routes?prefix=10.40.0.0/16&match=covered           |  4 | 100 | 637
            /routes?limit=100                                   |  1 | 100 | 631
            /routes?limit=100                                   | 30 | 100 | 631
            /routes?origin=101200                               |  1 |  40 | 304
            /routes?community=64500:1200                        |  1 |  40 | 320
            /routes?as_path=_101200$                            |  1 |  40 | 312
            /routes?rpki=invalid                                |  1 |   4 |  59
            /history?prefix=10.40.0.0/24                        |  1 |   4 |  50
            /routes?at=BEFORE&prefix=10.40.0.0/24               |  1 |   4 |  52
            /routes?at=BEFORE&prefix=10.40.0.77                 |  1 |   4 |  60
            /routes?at=BEFORE&prefix=10.40.0.0/16&match=covered |  1 | 100 | 722
            /routes?at=BEFORE&origin=101200                     |  1 |  40 | 345
            /routes?at=BEFORE                                   | 30 | 100 | 781
            """)
    void aSearchReadsLittleMoreThanItAnswers(String search, int page, int items, int released) throws Exception {
        String first = search.replace("BEFORE", beforeChanges.toString());
        String path = first;
        for (int n = 1; n < page; n++) {
            path = first + "&cursor=" + stack.api.get(path).get("next").asText();
        }
        long before = rowsRead();

        assertThat(stack.api.get(path).get("items")).hasSize(items);

        // The lower bound shows that the counters count.
        assertThat(rowsRead() - before).isBetween((long) items / PEERS.size(), released * 3L / 2 + SLACK);
    }

    /** Of every {@code step}th origin, its ten prefixes. Each origin has a community of its own. */
    private static void announce(BmpWriter peer, int step, long transit) throws IOException {
        for (int n = 0; n < ORIGINS; n += step) {
            String[] prefixes = IntStream.range(n * 10, n * 10 + 10)
                    .mapToObj(RowsReadIT::prefix)
                    .toArray(String[]::new);
            router.send(peer.monitor(UpdateWriter.path(peer.header().asn(), transit, FIRST_ORIGIN + n)
                    .attribute(
                            AttributeType.COMMUNITIES,
                            new ByteWriter().u16(64500).u16(n).toBytes())
                    .announce("192.0.2.1", prefixes)
                    .toBytes()));
        }
    }

    private static String prefix(int number) {
        return "10." + number / 250 + "." + number % 250 + ".0/24";
    }

    private static void awaitInAllTables(String filter) {
        Wait.until(() -> assertThat(stack.api.list("/routes?" + filter)).hasSameSizeAs(PEERS));
    }

    private static long rowsRead() throws SQLException {
        endSessions();
        long rows = database.number(ROWS_READ);
        // The API may yet pick a connection of which it has not heard that it is closed.
        Wait.until(() -> stack.api.get("/routers"));
        return rows;
    }

    /** A session adds to the counters some seconds late, or when it ends. */
    private static void endSessions() throws SQLException {
        database.execute("""
                SELECT pg_terminate_backend(pid, 60000) FROM pg_stat_activity
                WHERE datname = current_database() AND application_name LIKE 'ribwatch-%'
                """);
    }
}
