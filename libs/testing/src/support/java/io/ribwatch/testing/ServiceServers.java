package io.ribwatch.testing;

import io.quarkus.test.common.QuarkusTestResourceLifecycleManager;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Login;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import org.eclipse.microprofile.config.ConfigProvider;
import org.jspecify.annotations.Nullable;

/**
 * Gives the service of a {@code @QuarkusTest} a real Kafka, and, with the argument {@code login}, a migrated database
 * in which it has that role. Its log goes to a file.
 */
public final class ServiceServers implements QuarkusTestResourceLifecycleManager {
    private static final String OWNER = "test.database.owner";
    private static final String LOG = "quarkus.log.file.path";

    private String login = "";

    /** The running service's HTTP port. */
    public static Api http() {
        return new Api(Integer.parseInt(setting("quarkus.http.test-port")));
    }

    /** The running service's database, as its owner. */
    public static TestDatabase database() {
        try {
            // JDBC lets a class loader use only its own copy of the driver, which this registers.
            Class.forName("org.postgresql.Driver");
        } catch (ClassNotFoundException e) {
            throw new IllegalStateException(e);
        }
        return new TestDatabase(DatabaseUrl.parse(setting(OWNER)));
    }

    public static String log() throws IOException {
        return Files.readString(Path.of(setting(LOG)));
    }

    public static String setting(String name) {
        return ConfigProvider.getConfig().getValue(name, String.class);
    }

    @Override
    public void init(Map<String, String> arguments) {
        login = arguments.getOrDefault("login", "");
    }

    /** Quarkus closes a class loader after each profile. The servers belong to the JVM's own, so they start once. */
    @Override
    @SuppressWarnings("unchecked")
    public Map<String, String> start() {
        ClassLoader profile = Thread.currentThread().getContextClassLoader();
        ClassLoader lasting = ClassLoader.getSystemClassLoader();
        Thread.currentThread().setContextClassLoader(lasting);
        try {
            Object settings =
                    lasting.loadClass(Settings.class.getName()).getConstructor().newInstance();
            return ((Function<String, Map<String, String>>) settings).apply(login);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        } finally {
            Thread.currentThread().setContextClassLoader(profile);
        }
    }

    @Override
    public void stop() {
        // The servers stop with the JVM.
    }

    /** From a login's name, or none, to the service's settings. */
    public static final class Settings implements Function<String, Map<String, String>> {
        private static @Nullable TestKafka kafka;

        @Override
        public Map<String, String> apply(String login) {
            try {
                Path logs = Files.createDirectories(Path.of("target", "logs").toAbsolutePath());
                Map<String, String> settings = new HashMap<>();
                settings.put("kafka.bootstrap.servers", kafka().address.toString());
                settings.put("ribwatch.kafka.partitions", "1");
                settings.put("quarkus.http.test-port", Integer.toString(FreePorts.next()));
                settings.put("quarkus.log.console.enabled", "false");
                settings.put("quarkus.log.file.enabled", "true");
                settings.put("quarkus.log.file.json.enabled", "false");
                for (String broker : List.of("kafka", "org.apache.kafka", "state.change.logger")) {
                    settings.put("quarkus.log.category.\"" + broker + "\".level", "ERROR");
                }
                settings.put("quarkus.log.file.rotation.rotate-on-boot", "false");
                settings.put(LOG, Files.createTempFile(logs, "service", ".log").toString());
                if (!login.isEmpty()) {
                    TestDatabase owner = TestPostgres.migrated();
                    DatabaseUrl url = TestPostgres.as(Login.valueOf(login.toUpperCase(Locale.ROOT)), owner)
                            .url();
                    settings.put(OWNER, owner.url().libpq());
                    settings.put("quarkus.datasource.reactive.url", url.location());
                    settings.put("quarkus.datasource.username", url.user());
                    settings.put("quarkus.datasource.password", url.password());
                }
                return settings;
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }

        private static synchronized TestKafka kafka() throws IOException {
            if (kafka == null) {
                kafka = new TestKafka();
                TestPostgres.atExit(kafka);
            }
            return kafka;
        }
    }
}
