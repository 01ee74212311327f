package io.ribwatch.system.stack;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Login;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.UUID;
import java.util.stream.Stream;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.postgresql.PostgreSQLContainer;
import org.testcontainers.utility.DockerImageName;

/** The Kafka and the database of one stack: embedded, unless the environment asks for others. */
final class Servers implements AutoCloseable {
    private static final String TIMESCALEDB_IMAGE = "timescale/timescaledb:2.28.3-pg17";
    private static final String KAFKA_IMAGE = "apache/kafka:4.1.2";

    final List<String> options = new ArrayList<>();
    private final List<Runnable> cleanUps = new ArrayList<>();
    private DatabaseUrl existing;

    static Servers embedded() {
        return new Servers();
    }

    /** @param databaseSettings each as after {@code ALTER DATABASE name SET}, for a database named in the environment */
    static Servers fromEnvironment(String... databaseSettings) {
        Servers servers = new Servers();
        String url = System.getenv("RIBWATCH_TEST_DATABASE_URL");
        if (System.getenv("RIBWATCH_TEST_CONTAINERS") != null) {
            servers.startContainers();
        } else if (url != null) {
            servers.createDatabase(DatabaseUrl.parse(url), databaseSettings);
        }
        return servers;
    }

    private void startContainers() {
        PostgreSQLContainer database =
                new PostgreSQLContainer(DockerImageName.parse(TIMESCALEDB_IMAGE).asCompatibleSubstituteFor("postgres"));
        KafkaContainer kafka = new KafkaContainer(KAFKA_IMAGE);
        cleanUps.addAll(List.of(database::stop, kafka::stop));
        database.start();
        kafka.start();
        options.addAll(List.of("--kafka", kafka.getBootstrapServers()));
        use(DatabaseUrl.parse("postgresql://%s:%s@%s:%d/%s"
                .formatted(
                        database.getUsername(),
                        database.getPassword(),
                        database.getHost(),
                        database.getFirstMappedPort(),
                        database.getDatabaseName())));
    }

    /** Each stack gets a database of its own on the named server, so nothing that is there is touched. */
    private void createDatabase(DatabaseUrl server, String... settings) {
        String name = "ribwatch_test_" + Long.toHexString(System.nanoTime());
        execute(server, "CREATE DATABASE " + name + " TEMPLATE template0 ENCODING 'UTF8'");
        cleanUps.add(() -> execute(server, "DROP DATABASE " + name + " WITH (FORCE)"));
        Stream.of(settings).forEach(setting -> execute(server, "ALTER DATABASE " + name + " SET " + setting));
        use(new DatabaseUrl(server.server(), name, server.user(), server.password(), server.parameters()));
    }

    DatabaseUrl emptyDatabase() {
        DatabaseUrl server = new DatabaseUrl(
                existing.server(), "postgres", existing.user(), existing.password(), existing.parameters());
        execute(server, "DROP DATABASE " + existing.database() + " WITH (FORCE)");
        execute(server, "CREATE DATABASE " + existing.database() + " TEMPLATE template0 ENCODING 'UTF8'");
        return existing;
    }

    private void use(DatabaseUrl database) {
        existing = database;
        options.addAll(List.of("--database-url", database.libpq()));
    }

    /**
     * Lets the roles of an existing server log in, with passwords that all stacks on it share. A role that can log in
     * already keeps its password. Returns the options that tell {@code up}.
     */
    List<String> passwordsIn(Path folder) throws IOException {
        if (existing == null) {
            return List.of();
        }
        Files.createDirectories(folder);
        for (Login login : EnumSet.complementOf(EnumSet.of(Login.OPENBMP))) {
            String password = UUID.nameUUIDFromBytes((existing.password() + login).getBytes(UTF_8))
                    .toString();
            Files.writeString(folder.resolve(login.role()), password);
            execute(existing, """
                    DO $$ BEGIN
                        IF to_regrole('%1$s') IS NULL THEN CREATE ROLE %1$s; END IF;
                        IF NOT (SELECT rolcanlogin FROM pg_roles WHERE rolname = '%1$s') THEN
                            ALTER ROLE %1$s LOGIN PASSWORD '%2$s';
                        END IF;
                    END $$
                    """.formatted(login.role(), password));
        }
        return List.of("--passwords", folder.toString());
    }

    private static void execute(DatabaseUrl server, String sql) {
        try (Connection connection = server.connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        } catch (SQLException e) {
            throw new IllegalStateException(sql + " failed on " + server, e);
        }
    }

    @Override
    public void close() {
        cleanUps.forEach(Runnable::run);
    }
}
