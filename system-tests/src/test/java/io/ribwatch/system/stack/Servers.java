package io.ribwatch.system.stack;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Login;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestKafka;
import io.ribwatch.testing.TestPostgres;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import org.testcontainers.kafka.KafkaContainer;
import org.testcontainers.postgresql.PostgreSQLContainer;
import org.testcontainers.utility.DockerImageName;

/** The Kafka and the database that one stack is given. For each that is null, its launcher runs an embedded one. */
final class Servers implements AutoCloseable {
    private static final String TIMESCALEDB_IMAGE = "timescale/timescaledb:2.28.3-pg17";
    private static final String KAFKA_IMAGE = "apache/kafka:4.1.2";

    final List<String> moreOptions = new ArrayList<>();
    String kafka;
    DatabaseUrl database;
    private final List<Runnable> containers = new ArrayList<>();
    private TestKafka inProcess;

    /** @param databaseSettings each as after {@code ALTER DATABASE name SET}, for a database named in the environment */
    static Servers fromEnvironment(String... databaseSettings) {
        Servers servers = new Servers();
        if (System.getenv("RIBWATCH_TEST_CONTAINERS") != null) {
            servers.startContainers();
        } else if (TestPostgres.named().isPresent()) {
            servers.database = TestPostgres.empty(databaseSettings).url();
        }
        return servers;
    }

    /** Puts a new cluster in this JVM in the place of whichever the stack had. */
    void newKafka() throws IOException {
        if (inProcess != null) {
            inProcess.close();
        }
        inProcess = new TestKafka();
        kafka = inProcess.address.toString();
    }

    DatabaseUrl emptyDatabase() throws SQLException {
        TestDatabase server = new TestDatabase(new DatabaseUrl(
                database.server(), "postgres", database.user(), database.password(), database.parameters()));
        server.execute("DROP DATABASE " + database.database() + " WITH (FORCE)");
        server.execute("CREATE DATABASE " + database.database() + " TEMPLATE template0 ENCODING 'UTF8'");
        return database;
    }

    private void startContainers() {
        PostgreSQLContainer postgres =
                new PostgreSQLContainer(DockerImageName.parse(TIMESCALEDB_IMAGE).asCompatibleSubstituteFor("postgres"));
        KafkaContainer broker = new KafkaContainer(KAFKA_IMAGE);
        containers.addAll(List.of(postgres::stop, broker::stop));
        postgres.start();
        broker.start();
        kafka = broker.getBootstrapServers();
        database = DatabaseUrl.parse("postgresql://%s:%s@%s:%d/%s"
                .formatted(
                        postgres.getUsername(),
                        postgres.getPassword(),
                        postgres.getHost(),
                        postgres.getFirstMappedPort(),
                        postgres.getDatabaseName()));
        TestPostgres.admitLogins(new TestDatabase(database));
    }

    /** The embedded database makes up its own. */
    void writePasswords(Path folder) throws IOException {
        if (database != null) {
            Files.createDirectories(folder);
            for (Login login : TestPostgres.LOGINS) {
                Files.writeString(
                        folder.resolve(login.role()),
                        TestPostgres.as(login, new TestDatabase(database)).url().password());
            }
        }
    }

    /** What tells {@code up} of them. */
    List<String> options(Path passwords) {
        List<String> options = new ArrayList<>(moreOptions);
        if (kafka != null) {
            options.addAll(List.of("--kafka", kafka));
        }
        if (database != null) {
            options.addAll(List.of("--database-url", database.libpq(), "--passwords", passwords.toString()));
        }
        return options;
    }

    @Override
    public void close() throws IOException {
        containers.forEach(Runnable::run);
        if (inProcess != null) {
            inProcess.close();
        }
    }
}
