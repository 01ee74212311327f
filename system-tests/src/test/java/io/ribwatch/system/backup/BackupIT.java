package io.ribwatch.system.backup;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.launcher.stack.Service;
import io.ribwatch.schema.Login;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One backup is taken under load, on whichever database the environment names, and is then restored in several ways. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnStack
@Order(4)
class BackupIT {
    private static final List<BmpWriter> PEERS = IntStream.rangeClosed(1, 8)
            .mapToObj(n -> BmpWriter.peer("198.51.100." + n, 64500 + n))
            .toList();
    private static final int ROUTES = 500;
    private static final String WATCHED = "203.0.113.0/24";

    @TempDir
    static Path folder;

    private static TestStack stack;
    private static Path backup;

    @BeforeAll
    static void backUpWhileRoutesChange() throws Exception {
        String version = Programs.run(List.of(Needs.program("pg_dump"), "--version"));
        Path alerts = Files.writeString(
                folder.resolve("alerts.yaml"), "watch: [{prefix: " + WATCHED + ", origins: [64500]}]");
        int major = Integer.parseInt(version.replaceAll("(?s).*\\(PostgreSQL\\) (\\d+).*", "$1"));
        Needs.that(major >= 17, "the pg_dump on the PATH is older than version 17");
        stack = TestStack.partialWithOwnPostgres(
                "backup",
                Map.of("RIBWATCH_WRITER_QUIET_TIMEOUT", "1h", "RIBWATCH_ALERTING_FILE", alerts.toString()),
                Service.ALERTING);
        Programs.run(Programs.ribwatch("token", "create", "grafana", "--data", stack.data));
        try (Router router = stack.router("edge")) {
            dump(router, ROUTES);
            router.announce(PEERS.get(0), 64666, WATCHED);
            Wait.until(() -> assertThat(hijacks()).hasSize(1));

            Path backups = folder.resolve("backups");
            Map<String, String> login = Map.of(
                    "RIBWATCH_DATABASE_URL", stack.database(Login.BACKUP).url().libpq());
            try (Daemon command = Daemon.start(Programs.ribwatch("backup", backups), login, folder.resolve("log"))) {
                for (int round = 0; isAlive(command.pid()); round++) {
                    churn(router, round);
                }
                assertThat(command.awaitExit()).as(command.output()).isZero();
            }
            churn(router, 70_000);
            assertThat(visible(backups)).hasSize(1);
            backup = visible(backups).get(0);
        }
        awaitAllTables("stale");
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
    }

    @Test
    @Order(1)
    void anInterruptedOrCutOffBackupLeavesNothingThatLooksWholeAndPrunesNothing() throws Exception {
        assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(backup)))
                .isEqualTo("rw-------");
        Path backups = Files.createDirectory(folder.resolve("interrupted"));
        Path old =
                Files.createFile(backups.resolve(backup.getFileName().toString().replaceAll("\\d{8}T", "20200101T")));
        Path draft = backups.resolve("." + backup.getFileName().toString().replaceAll("-\\d{8}T.*", ".partial"));

        List<String> stalling = backupThrough(backups, "{ head -c 20000; read -r _ <&3; }");
        try (Daemon command = Daemon.start(stalling, Map.of(), folder.resolve("log"))) {
            command.await(() -> assertThat(Files.size(draft)).isPositive());
        }
        assertThat(draft).doesNotExist();
        assertThat(Files.readString(folder.resolve("client/arguments")))
                .contains("--format=custom")
                .doesNotContain(stack.database().url().password());

        // Its table of contents is whole, and pg_dump reports success.
        Programs.Result cut = Programs.attempt(backupThrough(backups, "head -c -2000"));
        assertThat(cut.status()).isOne();
        assertThat(cut.output()).contains("pg_restore failed");
        assertThat(draft).doesNotExist();

        try (Daemon command = Daemon.start(
                backupThrough(backups, "{ head -c 20000; read -r _ <&3; }"), Map.of(), folder.resolve("log"))) {
            command.await(() -> assertThat(Files.size(draft)).isPositive());
            command.kill();
        }
        assertThat(visible(backups)).containsExactly(old);
        assertThat(Programs.attempt(Programs.ribwatch("restore", draft, "--data", stack.data))
                        .output())
                .contains("is cut off");

        assertThat(Programs.run(Programs.ribwatch("backup", backups, "--data", stack.data)))
                .contains("removed " + old);
        assertThat(visible(backups)).hasSize(1).doesNotContain(old);
        assertThat(draft).doesNotExist();
    }

    @Test
    @Order(2)
    void aRestoreThatIsRefusedOrFailsChangesNothing() throws Exception {
        Programs.Result refused = Programs.attempt(Programs.ribwatch("restore", backup, "--data", stack.data));
        assertThat(refused.status()).isOne();
        assertThat(refused.output()).contains("the database is not empty");

        Path miscounted = Files.writeString(
                folder.resolve("miscounted.dump"),
                Files.readString(backup, ISO_8859_1).replace("\"public.api_token\":1", "\"public.api_token\":2"),
                ISO_8859_1);
        TestDatabase live = stack.database();
        TestDatabase spare = named(live.url(), live.url().database() + "_spare");
        live.execute("CREATE DATABASE " + spare.url().database() + " TEMPLATE template0");
        try {
            Programs.Result failed = Programs.attempt(Programs.ribwatch(
                    "restore", miscounted, "--database-url", spare.url().libpq()));
            assertThat(failed.status()).isOne();
            assertThat(failed.output()).contains("public.api_token had 2 rows at the backup, but would have 1");
            assertThat(spare.number("SELECT count(*) FROM pg_class WHERE oid >= 16384"))
                    .isZero();
            assertThat(spare.column("SELECT current_setting('timescaledb.restoring', true)"))
                    .doesNotContain("on");
        } finally {
            live.execute("DROP DATABASE " + spare.url().database() + " WITH (FORCE)");
        }
    }

    @Test
    @Order(3)
    void withTheSameKafkaARestoredDatabaseCatchesUpToTheSameAnswers() throws Exception {
        List<Object> before = answers();
        assertThat(Files.readString(backup, ISO_8859_1))
                .as("the backup has some of the history, but not all")
                .containsPattern("\"public.route_history\":[1-9]")
                .doesNotContain("\"public.route_history\":"
                        + stack.database().number("SELECT count(*) FROM route_history") + ",");

        loseTheDatabaseAndRestore();
        stack.start();

        stack.api.awaitNoLag();
        assertThat(answers()).isEqualTo(before);
        assertThat(stack.api.get("/status").get("problems").toString()).doesNotContain("lost");
        ingestCarriesOn();
    }

    @Test
    @Order(4)
    void withANewKafkaOfFewerPartitionsEveryTableIsStaleUntilItsRouterHasDumped() throws Exception {
        assertThat(stack.database().number("SELECT max(partition) FROM peer")).isPositive();
        loseTheDatabaseAndRestore();
        stack.replaceKafka();
        stack.environment.put("RIBWATCH_KAFKA_PARTITIONS", "1");
        stack.start();

        awaitAllTables("stale");
        assertThat(stack.api.get("/status").get("problems").toString()).contains("lost for router edge", "and 3 more");
        ingestCarriesOn();
    }

    @Test
    @Order(5)
    void alertingJudgesWhatANewKafkaGotBeforeItStarted() throws Exception {
        try (Router router = stack.router("early")) {
            router.up(PEERS.get(0)).endOfRib(PEERS.get(0));
            stack.kill("alerting");
            stack.database().execute("UPDATE alerting_state SET offsets = '{\"topic\": \"earlier\", \"0\": 1000000}'");
            router.announce(PEERS.get(0), 64888, WATCHED).withdraw(PEERS.get(0), WATCHED);
            Wait.until(() -> assertThat(hijacks()).anyMatch(alert -> alert.contains("\"64888\"")));
        }
    }

    private static void ingestCarriesOn() throws Exception {
        try (Router router = stack.router("edge")) {
            dump(router, 250);
            Wait.until(() ->
                    assertThat(stack.api.get("/status").get("routes").asLong()).isEqualTo(250L * PEERS.size()));
            router.announce(PEERS.get(1), 64777, WATCHED);
            Wait.until(() -> assertThat(hijacks()).anyMatch(alert -> alert.contains("\"64777\"")));
            assertThat(stack.api.get("/status").get("problems").toString()).doesNotContain("lost");
        }
    }

    private static void loseTheDatabaseAndRestore() throws Exception {
        List<String> restore = Programs.ribwatch("restore", backup);
        restore.addAll(stack.loseDatabase());
        assertThat(Programs.run(restore)).contains("restored and verified");
    }

    private static List<Object> answers() throws Exception {
        List<JsonNode> routes = stack.api.list("/routes?router=edge");
        assertThat(routes).hasSize(ROUTES * PEERS.size() + 1);
        return List.of(
                routes,
                stack.api.list("/history?router=edge"),
                hijacks(),
                stack.database().column("SELECT t::text FROM api_token t"));
    }

    private static List<String> hijacks() {
        return stack.api.fields("/alerts?name=wrong-origin", "id", "starts_at", "labels");
    }

    private static void dump(Router router, int routes) throws IOException {
        for (BmpWriter peer : PEERS) {
            router.up(peer).announceMany(peer, 64510, routes).endOfRib(peer);
        }
        awaitAllTables("synced");
    }

    private static void churn(Router router, int round) throws IOException {
        for (BmpWriter peer : PEERS) {
            router.announceMany(peer, 100_000L + round, 10);
        }
        Wait.until(() -> assertThat(stack.api.list("/routes?router=edge&prefix=10.0.9.0/24"))
                .allMatch(route -> route.get("origin_asn").asLong() == 100_000L + round));
    }

    private static void awaitAllTables(String state) {
        Wait.until(() ->
                assertThat(stack.api.tables("edge")).hasSize(PEERS.size()).allMatch(table -> table.contains(state)));
    }

    /** A backup whose real pg_dump has its output passed through a shell filter, with the command's pipe on 3. */
    private static List<String> backupThrough(Path backups, String filter) throws IOException {
        Path client = Files.createDirectories(folder.resolve("client"));
        Map<String, String> scripts = Map.of(
                "pg_dump",
                """
                [ "$1" = --version ] && exec %1$s "$@"
                echo "$@" >%2$s/arguments
                exec 3<&0
                %1$s "$@" | %3$s
                """.formatted(Needs.program("pg_dump"), client, filter),
                "pg_restore",
                "exec " + Needs.program("pg_restore") + " \"$@\"\n");
        for (Map.Entry<String, String> script : scripts.entrySet()) {
            Files.setPosixFilePermissions(
                    Files.writeString(client.resolve(script.getKey()), "#!/bin/sh\n" + script.getValue()),
                    PosixFilePermissions.fromString("rwx------"));
        }
        return Programs.ribwatch("backup", backups, "--data", stack.data, "--client", client);
    }

    private static TestDatabase named(DatabaseUrl server, String name) {
        return new TestDatabase(
                new DatabaseUrl(server.server(), name, server.user(), server.password(), server.parameters()));
    }

    private static boolean isAlive(long pid) {
        return ProcessHandle.of(pid).filter(ProcessHandle::isAlive).isPresent();
    }

    private static List<Path> visible(Path backups) throws IOException {
        try (Stream<Path> files = Files.list(backups)) {
            return files.filter(file -> !file.getFileName().toString().startsWith("."))
                    .toList();
        }
    }
}
