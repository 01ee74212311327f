package io.ribwatch.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.schema.SchemaVersion;
import io.ribwatch.system.roles.Rights;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestPostgres;
import io.ribwatch.testing.Wait;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** {@code ribwatch migrate} converts what the first release has stored of a {@link Network}, and is refused and killed on the way. */
@Tag("upgrade")
@OwnStack
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class InterruptedUpgradeIT {
    private static final int ROUTES = 2;
    private static final int CHANGES = 3;

    /**
     * Makes each step that copies rows, but for the first of its stage, wait for the advisory lock with the stage's number. By
     * then it has written its rows, and not committed them. The table of the progress is made by the migration itself.
     */
    private static final String PAUSES = """
            CREATE SCHEMA pause;
            CREATE FUNCTION pause.wait() RETURNS trigger LANGUAGE plpgsql AS $$
            BEGIN
                PERFORM pg_advisory_xact_lock(array_position('{SETS, ROUTES, CHANGES, RETURNS}'::text[], NEW.stage));
                RETURN NULL;
            END $$;
            CREATE FUNCTION pause.attach() RETURNS event_trigger LANGUAGE plpgsql AS $$
            BEGIN
                IF EXISTS (SELECT FROM pg_event_trigger_ddl_commands() WHERE object_identity = 'public.storage_conversion') THEN
                    CREATE TRIGGER pause AFTER UPDATE ON public.storage_conversion FOR EACH ROW
                    WHEN (OLD.copied > 0 AND NEW.copied > OLD.copied) EXECUTE FUNCTION pause.wait();
                END IF;
            END $$;
            CREATE EVENT TRIGGER pause ON ddl_command_end WHEN TAG IN ('CREATE TABLE') EXECUTE FUNCTION pause.attach()
            """;

    private static final String PAUSED = """
            SELECT count(*) FROM pg_locks WHERE locktype = 'advisory' AND NOT granted AND classid = 0 AND objid = %d
                AND database = (SELECT oid FROM pg_database WHERE datname = current_database())
            """;

    private static final String SCHEMA = """
            SELECT concat_ws(' ', oid, oid::regclass, relnatts, relacl) FROM pg_class
            WHERE relnamespace IN ('public'::regnamespace, 'openbmp'::regnamespace)
            UNION ALL SELECT script FROM flyway_schema_history ORDER BY 1
            """;

    @TempDir
    static Path folder;

    private static TestDatabase database;
    private static TestStack stack;
    private static Network network;
    private static Answers released;

    @BeforeAll
    static void runTheRelease() throws Exception {
        database = TestPostgres.empty();
        stack = TestStack.startOn(
                database.url(),
                "interrupted-upgrade",
                FirstRelease.command(),
                Map.of("RIBWATCH_WRITER_QUIET_TIMEOUT", "1h", "RIBWATCH_WRITER_HEARTBEAT_TIMEOUT", "1h"));
        network = new Network(stack);
        network.dump();
        network.flap();
        network.retireARouter();
        network.dumpAgainAfterPeerDown();
        network.dumpAgainAfterReconnect();
        network.startALateDump();
        network.sendTheLastRecords("203.0.113.128/25");
        Wait.until(() -> assertThat(stack.api.fields("/routers", "state")).doesNotContain("up"));
        stack.api.awaitTables("late", "198.51.100.5 in-pre ipv4-unicast stale 100");
        Wait.until(() -> assertThat(stack.api.tables("core")).allMatch(table -> table.matches(".* (stale|down) \\d+")));
        stack.api.awaitNoLag();
        released = Answers.aboutRoutes(stack, network);
        assertThat(released.empty()).isEmpty();
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
    }

    @Test
    @Order(1)
    void withTooLittleDiskItRefusesAndTheReleaseRunsOn() throws Exception {
        List<String> schema = database.column(SCHEMA);

        Programs.Result refused = InProcess.attempt(migrate("0.00001"));

        assertThat(refused.status()).isOne();
        assertThat(refused.output())
                .containsPattern("needs \\d+\\.\\d MB of free disk")
                .contains("Nothing has been changed");
        assertThat(database.column(SCHEMA)).isEqualTo(schema);
        assertThat(Answers.aboutRoutes(stack, network).differencesFrom(released))
                .isEmpty();
    }

    @Test
    @Order(2)
    void aKilledConversionGoesOnFromWhereItWasAndGivesTheSameAnswers() throws Exception {
        stack.launcher().close();
        database.execute(PAUSES);

        assertThat(killedWithin(ROUTES))
                .contains("the stored routes will be converted")
                .containsPattern("stage 1 of 4: \\d+ of about \\d+ attribute sets");
        assertThat(killedWithin(CHANGES))
                .containsPattern("stage 2 of 4: \\d+ of about [\\d,]+ routes")
                .doesNotContain("stage 1");
        assertThat(InProcess.run(migrate("1000")))
                .containsPattern("stage 3 of 4: \\d+ of about [\\d,]+ changes")
                .doesNotContain("stage 1", "stage 2")
                .contains("the schema is at version " + SchemaVersion.REQUIRED);

        database.execute("DROP SCHEMA pause CASCADE");
        assertThat(database.column("SELECT relname FROM pg_class WHERE starts_with(relname, 'released_')"))
                .isEmpty();
        Rights.assertAsDecided(database);
        stack.start(Programs.ribwatch());
        stack.api.awaitNoLag();
        assertThat(Answers.aboutRoutes(stack, network).differencesFrom(released))
                .isEmpty();
    }

    /** Kills a migration in the midst of a step of this stage, and returns what it had printed. */
    private static String killedWithin(int stage) throws Exception {
        try (Connection locker = database.url().connect();
                Statement statement = locker.createStatement()) {
            statement.execute("SELECT pg_advisory_lock(" + stage + ")");
            try (Daemon migration = Daemon.start(migrate("1000"), Map.of(), folder.resolve(stage + ".log"))) {
                migration.await(() ->
                        assertThat(database.number(PAUSED.formatted(stage))).isOne());
                migration.kill();
                return migration.output();
            }
        }
    }

    private static List<String> migrate(String freeGigabytes) {
        return Programs.ribwatch("migrate", "--database-url", database.url().libpq(), "--free-disk", freeGigabytes);
    }
}
