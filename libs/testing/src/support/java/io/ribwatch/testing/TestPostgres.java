package io.ribwatch.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.migrate.Migrator;
import io.ribwatch.launcher.migrate.Passwords;
import io.ribwatch.launcher.postgres.EmbeddedPostgres;
import io.ribwatch.launcher.process.Child;
import io.ribwatch.launcher.process.Launch;
import io.ribwatch.schema.Login;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The PostgreSQL server of this JVM's tests: the one that {@code RIBWATCH_TEST_DATABASE_URL} names, or else an embedded
 * one. Each caller gets a database of its own, which is dropped when the JVM ends, so nothing that is there is touched.
 */
public final class TestPostgres {
    /** The roles that Ribwatch's own programs log in as. */
    public static final Set<Login> LOGINS = Set.copyOf(EnumSet.complementOf(EnumSet.of(Login.OPENBMP)));

    private static final Set<String> DATABASES = ConcurrentHashMap.newKeySet();
    private static @Nullable TestDatabase server;

    private TestPostgres() {}

    /** The server that the environment names, if it names one. */
    public static Optional<DatabaseUrl> named() {
        return Optional.ofNullable(System.getenv("RIBWATCH_TEST_DATABASE_URL")).map(DatabaseUrl::parse);
    }

    /** A new database with the schema, the roles' rights and the OpenBMP views, as its owner. */
    public static TestDatabase migrated() {
        TestDatabase database = empty();
        List<String> report = new ArrayList<>();
        assertThat(new Migrator(database.url(), report::add).run(Passwords.NONE))
                .as("%s", report)
                .isTrue();
        return database;
    }

    /** @param settings each as after {@code ALTER DATABASE name SET} */
    public static TestDatabase empty(String... settings) {
        String name = "ribwatch_test_" + UUID.randomUUID().toString().replace("-", "");
        execute(server(), "CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8'");
        DATABASES.add(name);
        for (String setting : settings) {
            execute(server(), "ALTER DATABASE " + name + " SET " + setting);
        }
        DatabaseUrl url = server().url();
        return new TestDatabase(new DatabaseUrl(url.server(), name, url.user(), url.password(), url.parameters()));
    }

    /** The same database, as one of the {@link #LOGINS}. */
    public static TestDatabase as(Login login, TestDatabase owner) {
        DatabaseUrl url = owner.url();
        String password =
                UUID.nameUUIDFromBytes((url.password() + login).getBytes(UTF_8)).toString();
        return new TestDatabase(
                new DatabaseUrl(url.server(), url.database(), login.role(), password, url.parameters()));
    }

    /** Gives each role that cannot log in yet the password of {@link #as}. */
    public static void admitLogins(TestDatabase owner) {
        for (Login login : LOGINS) {
            execute(owner, """
                    DO $$ BEGIN
                        -- Another module's tests may be doing the same.
                        PERFORM pg_advisory_xact_lock(hashtext('%1$s'));
                        IF NOT EXISTS (SELECT FROM pg_roles WHERE rolname = '%1$s') THEN CREATE ROLE %1$s; END IF;
                        IF NOT (SELECT rolcanlogin FROM pg_roles WHERE rolname = '%1$s') THEN
                            ALTER ROLE %1$s LOGIN PASSWORD '%2$s';
                        END IF;
                    END $$
                    """.formatted(login.role(), as(login, owner).url().password()));
        }
    }

    private static synchronized TestDatabase server() {
        if (server == null) {
            TestDatabase found = new TestDatabase(named().orElseGet(TestPostgres::startEmbedded));
            admitLogins(found);
            if (named().isPresent()) {
                atExit(() -> DATABASES.forEach(name -> execute(found, "DROP DATABASE " + name + " WITH (FORCE)")));
            }
            server = found;
        }
        return server;
    }

    /** No test kills it and its data is thrown away, so it never waits for the disk. */
    private static DatabaseUrl startEmbedded() {
        try {
            DataFolder folder = DataFolder.create(Files.createTempDirectory(
                    "ribwatch-postgres",
                    PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x"))));
            EmbeddedPostgres postgres = new EmbeddedPostgres(folder, new Endpoint(Endpoint.LOOPBACK, FreePorts.next()));
            DatabaseUrl url = postgres.url();
            Launch usual = postgres.prepare();
            List<String> command = new ArrayList<>(usual.command());
            command.addAll(List.of("--fsync=off", "--full_page_writes=off", "--max_connections=400"));
            Child child = Child.start(
                    new Launch(command, usual.environment(), "QUIT", usual.grace()),
                    folder.path(),
                    folder.log("postgres"));
            atExit(() -> {
                child.stop();
                Trees.delete(folder.path());
            });
            while (!postgres.isReady()) {
                if (child.endsWithin(Duration.ofMillis(50))) {
                    throw new IOException(
                            Files.readString(folder.log("postgres").file()));
                }
            }
            return url;
        } catch (IOException | InterruptedException e) {
            throw new IllegalStateException("the embedded PostgreSQL did not start", e);
        }
    }

    private static void execute(TestDatabase database, String sql) {
        try {
            database.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(sql + " failed on " + database.url(), e);
        }
    }

    static void atExit(AutoCloseable cleanUp) {
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            try {
                cleanUp.close();
            } catch (Exception e) {
                throw new IllegalStateException("a test's server was not cleaned up", e);
            }
        }));
    }
}
