package io.ribwatch.system.roles;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.cli.Ribwatch;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.launcher.migrate.Migrator;
import io.ribwatch.launcher.migrate.Passwords;
import io.ribwatch.schema.Login;
import io.ribwatch.schema.SchemaVersion;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.TestDatabase;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A second database on the shared stack's server, whose owner is no superuser and may not create roles. */
class MigrateIT {
    private static final String NAME = "migrate_it";

    @TempDir
    Path folder;

    private TestStack stack;
    private TestDatabase owner;
    private ServerSocket silentKafka;

    @BeforeEach
    void createAnEmptyDatabase() throws Exception {
        stack = TestStack.shared();
        String password = UUID.randomUUID().toString();
        stack.database().execute("CREATE ROLE " + NAME + " LOGIN PASSWORD '" + password + "'");
        stack.database().execute("CREATE DATABASE " + NAME + " OWNER " + NAME + " TEMPLATE template0 ENCODING 'UTF8'");
        DatabaseUrl server = stack.database().url();
        owner = new TestDatabase(new DatabaseUrl(server.server(), NAME, NAME, password, server.parameters()));
        silentKafka = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
    }

    @AfterEach
    void dropIt() throws Exception {
        silentKafka.close();
        stack.database().execute("DROP DATABASE " + NAME + " WITH (FORCE)");
        stack.database().execute("DROP ROLE " + NAME);
    }

    @Test
    void aWriterWaitsForTheCommandWhichAlsoMendsRights() throws Exception {
        owner.execute("REVOKE ALL ON DATABASE migrate_it FROM PUBLIC; REVOKE ALL ON SCHEMA public FROM PUBLIC");
        owner.execute("GRANT CONNECT ON DATABASE migrate_it TO ribwatch_writer");
        try (Daemon writer = writer(as(Login.WRITER).url())) {
            writer.await(() -> assertThat(writer.output()).contains("waiting for 'ribwatch migrate'"));

            assertThat(Programs.run(Programs.ribwatch(
                            "migrate", "--database-url", owner.url().libpq())))
                    .contains("the schema is at version " + SchemaVersion.REQUIRED);

            writer.await(
                    () -> assertThat(owner.column("SELECT kind FROM retention")).contains("history"));
            writer.kill();
        }
        Rights.assertAsDecided(owner);
        as(Login.ENRICH).execute("CREATE TEMPORARY TABLE incoming (LIKE as_name)");

        // As after a restore without privileges, and one grant too many.
        owner.execute("""
                REVOKE ALL ON ALL TABLES IN SCHEMA public, openbmp FROM ribwatch_writer, ribwatch_reader, ribwatch_openbmp;
                GRANT EXECUTE ON FUNCTION drop_old_chunks TO PUBLIC;
                GRANT UPDATE ON route_block TO ribwatch_api
                """);
        assertThat(new Migrator(owner.url(), line -> {}).run(Passwords.NONE)).isTrue();
        Rights.assertAsDecided(owner);
        assertThat(owner.column("SELECT has_table_privilege('ribwatch_openbmp', 'openbmp.ip_rib', 'SELECT')"))
                .containsExactly("t");

        assertThat(refusal(as(Login.API).url())).contains("ribwatch_api may not migrate");
        assertThat(refusal(owner.url(), stack.passwords())).contains("migrate_it cannot set the passwords");
        owner.execute("UPDATE flyway_schema_history SET version = '999' WHERE version = '%d'"
                .formatted(SchemaVersion.REQUIRED));
        assertThat(refusal(owner.url())).contains("is at version 999");
    }

    @Test
    void aWriterThatOwnsTheDatabaseMigratesItAndUpChangesNoPasswordOfItsServer() throws Exception {
        try (Daemon writer = writer(owner.url())) {
            writer.await(() -> assertThat(owner.column("SELECT to_regclass('openbmp.ip_rib') IS NOT NULL"))
                    .containsExactly("t"));
            writer.kill();
        }
        Rights.assertAsDecided(owner);

        for (Login login : Login.values()) {
            Files.writeString(folder.resolve(login.role()), "another");
        }
        DatabaseUrl server = stack.database().url();
        DatabaseUrl administrator =
                new DatabaseUrl(server.server(), NAME, server.user(), server.password(), server.parameters());
        Programs.Result up = Programs.attempt(Programs.ribwatch(
                "up",
                "--data=" + folder.resolve("data"),
                "--database-url=" + administrator.libpq(),
                "--passwords=" + folder,
                "--kafka=" + stack.published("kafka.address"),
                "--bmp-port=" + Programs.freePort(),
                "--http-port=" + Programs.freePort(),
                "--whois-port=" + Programs.freePort()));
        assertThat(up.status()).isOne();
        assertThat(up.output()).contains("password authentication failed for user \"ribwatch_writer\"");
        assertThat(as(Login.WRITER).column("SELECT current_user")).containsExactly("ribwatch_writer");
    }

    @Test
    void aBadFolderOfPasswordsOrAnAbsentServerGetsOneLine() throws Exception {
        assertThat(refusal(owner.url(), folder)).contains("has no file with the name of a login");
        Files.writeString(folder.resolve("ribwatch_api"), "\n");
        assertThat(refusal(owner.url(), folder)).contains("ribwatch_api is empty");
        assertThat(refusal(DatabaseUrl.parse("postgresql://nobody@127.0.0.1:" + Programs.freePort() + "/none")))
                .contains("cannot use the database");
    }

    private TestDatabase as(Login login) {
        return new TestDatabase(Passwords.read(stack.passwords()).as(login, owner.url()));
    }

    private static String refusal(DatabaseUrl url, Path... passwords) {
        List<String> arguments = new ArrayList<>(List.of("migrate", "--wait=0", "--database-url=" + url.libpq()));
        Stream.of(passwords).forEach(path -> arguments.add("--passwords=" + path));
        StringWriter errors = new StringWriter();
        assertThat(Ribwatch.commandLine()
                        .setErr(new PrintWriter(errors, true))
                        .execute(arguments.toArray(String[]::new)))
                .isOne();
        assertThat(errors.toString()).hasLineCount(1);
        return errors.toString();
    }

    /** Without a Kafka, so that it takes nothing from the shared stack's writer. A clean stop would wait for one. */
    private Daemon writer(DatabaseUrl url) throws IOException {
        return Daemon.start(
                Programs.service("rib-writer"),
                Map.of(
                        "KAFKA_BOOTSTRAP_SERVERS", "127.0.0.1:" + silentKafka.getLocalPort(),
                        "QUARKUS_HTTP_PORT", Integer.toString(Programs.freePort()),
                        "QUARKUS_DATASOURCE_REACTIVE_URL", url.location(),
                        "QUARKUS_DATASOURCE_USERNAME", url.user(),
                        "QUARKUS_DATASOURCE_PASSWORD", url.password()),
                folder.resolve("writer.log"));
    }
}
