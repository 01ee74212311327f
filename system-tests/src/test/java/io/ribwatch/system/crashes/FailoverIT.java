package io.ribwatch.system.crashes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.schema.Login;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.PgBouncer;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.net.URI;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The database's faults, under the roles. These tests mostly wait for timeouts, and take little CPU. */
@OwnStack
class FailoverIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String SYNCED = "198.51.100.1 in-pre ipv4-unicast synced ";

    private static ReplicatedPostgres postgres;
    private static TestStack stack;

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        postgres = new ReplicatedPostgres(folder);
        stack = TestStack.partialOn(
                postgres.primary.through(postgres.address.port).url(),
                "failover",
                Map.of("RIBWATCH_API_STATEMENT_TIMEOUT", "10s", "RIBWATCH_WRITER_HEARTBEAT_TIMEOUT", "1h"));
    }

    @AfterAll
    static void stop() throws Exception {
        try (TestStack services = stack) {
            assertThat(services.log("rib-writer")).doesNotContain("Dead letter");
        } finally {
            postgres.close();
        }
    }

    @Test
    void aReplicaThatLacksTheLastCommitsTakesOverAndTheRibComesOutRight() throws Exception {
        try (Router router = stack.router("early").up(PEER)) {
            router.announce(PEER, 64510, "192.0.2.0/24", "198.51.100.0/24").endOfRib(PEER);
            stack.api.awaitTables("early", SYNCED + 2);
            postgres.awaitReplay();
            postgres.replication.vanish();

            router.withdraw(PEER, "192.0.2.0/24").announce(PEER, 64511, "198.51.100.0/24", "203.0.113.0/24");
            try (Router late = stack.router("late").up(PEER)) {
                late.announceMany(PEER, 64512, 1000).endOfRib(PEER);
                stack.api.awaitTables("late", SYNCED + 1000);
                Wait.until(
                        () -> assertThat(stack.api.list("/routes?origin=64511")).hasSize(2));
                assertThat(postgres.replica.column("SELECT name FROM router")).doesNotContain("late");

                // No record comes from here on, so no failing commit tells the writer what was lost.
                long collector = stack.process("collector").pid();
                Programs.signal(collector, "STOP");
                try {
                    stack.api.awaitNoLag();
                    failOver();
                    Wait.until(() -> assertThat(postgres.replica.number(
                                    "SELECT count(*) FROM rib_pair WHERE origin_asn IN (64511, 64512)"))
                            .isEqualTo(1002));
                } finally {
                    Programs.signal(collector, "CONT");
                }
                stack.api.awaitTables("late", SYNCED + 1000);
                assertThat(stack.api.list("/routes?origin=64512")).hasSize(1000);
                assertThat(stack.api.fields("/routes?router=early", "prefix", "origin_asn", "stale"))
                        .containsExactly("198.51.100.0/24 64511 false", "203.0.113.0/24 64511 false");
                assertThat(stack.api.fields("/history?router=early", "prefix"))
                        .containsExactlyInAnyOrder("192.0.2.0/24", "198.51.100.0/24", "203.0.113.0/24");
            }
        }
    }

    /** The address moves before the replica is promoted, and no connection is reset. */
    private static void failOver() throws Exception {
        postgres.address.moveTo(
                postgres.replica.url().server().host(),
                postgres.replica.url().server().port());
        Wait.until(() -> assertThat(stack.log("rib-writer")).contains("no longer has their sessions"));
        Api writer = new Api(URI.create(stack.published("rib-writer.url")).getPort());
        Wait.until(
                () -> assertThat(writer.send("GET", "/q/health/ready").body()).contains("the server is a standby"));
        postgres.replica.execute("SELECT pg_promote()");
    }

    @Test
    void aNewRouterGetsItsOwnRowsThoughTheSequencesAreBehind() throws Exception {
        try (Router settled = stack.router("settled").up(PEER)) {
            settled.announce(PEER, 64520, "10.20.0.0/16").endOfRib(PEER);
            stack.api.awaitTables("settled", SYNCED + 1);
            int number = 0;
            for (String table : new String[] {"rib_table", "prefix_origin", "peer", "router"}) {
                stack.database().execute("SELECT setval('%1$s_id_seq', max(id), false) FROM %1$s".formatted(table));
                String name = "behind" + ++number;
                try (Router router = stack.router(name).up(PEER)) {
                    router.announce(PEER, 64520 + number, "10.21.0.0/16").endOfRib(PEER);
                    stack.api.awaitTables(name, SYNCED + 1);
                    assertThat(stack.api.list("/routes?origin=" + (64520 + number)))
                            .hasSize(1);
                }
            }
            assertThat(stack.api.fields("/routes?router=settled", "prefix")).containsExactly("10.20.0.0/16");

            stack.database().execute("SELECT setval('prefix_origin_id_seq', min(id), false) FROM prefix_origin");
            settled.announce(PEER, 64520, "10.22.0.0/16");
            stack.api.awaitTables("settled", SYNCED + 2);
            assertThat(stack.api.list("/routes?origin=64520")).hasSize(2);
            assertThat(stack.log("rib-writer")).contains("The sequence prefix_origin_id_seq was behind");
        }
    }

    @Test
    void aWriterThatFreezesWithinATransactionLosesItsPartitionToOneBehindASessionPooler(@TempDir Path folder)
            throws Exception {
        TestDatabase database = stack.database();
        long writer = stack.process("rib-writer").pid();
        try (PgBouncer pooler = new PgBouncer(stack.database(Login.WRITER), folder, "pool_mode = session");
                Router router = stack.router("frozen").up(PEER).endOfRib(PEER);
                Connection locker = database.url().connect();
                Statement statement = locker.createStatement()) {
            stack.api.awaitTables("frozen", SYNCED + 0);
            statement.execute("BEGIN; LOCK attribute_set IN SHARE MODE");
            router.announce(PEER, 64530, "10.30.0.0/16");
            Wait.until(() -> assertThat(database.number(
                            "SELECT count(*) FROM pg_locks WHERE NOT granted AND relation = 'attribute_set'::regclass"))
                    .isOne());
            Programs.signal(writer, "STOP");
            statement.execute("COMMIT");
            try (Sidecar other = Sidecar.start(
                    stack,
                    "rib-writer",
                    Map.of("RIBWATCH_DATABASE_URL", pooler.database.url().libpq()))) {
                stack.api.awaitTables("frozen", SYNCED + 1);
                assertThat(other.daemon().output()).doesNotContain("ERROR");
            } finally {
                Programs.signal(writer, "CONT");
            }
            router.announce(PEER, 64530, "10.31.0.0/16");
            stack.api.awaitTables("frozen", SYNCED + 2);
            assertThat(stack.api.list("/history?router=frozen")).hasSize(2);
        }
    }
}
