package io.ribwatch.system.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.launcher.migrate.Passwords;
import io.ribwatch.schema.Login;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The packaged product, run by {@code ribwatch up}. Its logs stay in {@code target/logs}. */
public final class TestStack implements AutoCloseable {
    private static TestStack shared;

    public final Path data;
    public final Api api;
    public final int bmpPort;
    public final int whoisPort = Programs.freePort();
    public final Map<String, String> environment = new HashMap<>();
    private final String name;
    private final int httpPort;
    private final Servers servers;
    private List<String> ribwatch;
    private Daemon up;

    private TestStack(String name, List<String> ribwatch, Servers servers, Map<String, String> settings)
            throws IOException {
        this.ribwatch = ribwatch;
        this.name = name;
        this.servers = servers;
        data = Files.createTempDirectory(
                        "ribwatch-" + name,
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x")))
                .toRealPath();
        bmpPort = Programs.freePort();
        httpPort = Programs.freePort();
        api = new Api(httpPort);
        environment.putAll(Programs.QUICK_JVMS);
        environment.put("RIBWATCH_KAFKA_PARTITIONS", "4");
        environment.put("RIBWATCH_COLLECTOR_HEARTBEAT_INTERVAL", "1s");
        environment.putAll(settings);
        try {
            start();
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    /** The stack of all tests that need no settings of their own and kill nothing. Each uses its own router names. */
    public static synchronized TestStack shared() throws IOException {
        if (shared == null) {
            shared = start("shared", Map.of("RIBWATCH_WRITER_QUIET_TIMEOUT", "1h"));
            Runtime.getRuntime().addShutdownHook(new Thread(TestStack::stopShared));
        }
        return shared;
    }

    public static synchronized void stopShared() {
        if (shared != null) {
            shared.close();
            shared = null;
        }
    }

    public static TestStack start(String name, Map<String, String> settings, String... databaseSettings)
            throws IOException {
        return new TestStack(name, Programs.ribwatch(), Servers.fromEnvironment(databaseSettings), settings);
    }

    /** @param ribwatch the command line of another version's {@code ribwatch} */
    public static TestStack start(String name, List<String> ribwatch, Map<String, String> settings) throws IOException {
        return new TestStack(name, ribwatch, Servers.fromEnvironment(), settings);
    }

    /** For tests that kill Kafka or PostgreSQL, or give {@code up} more options. */
    public static TestStack startEmbedded(String name, Map<String, String> settings, String... upOptions)
            throws IOException {
        return new TestStack(name, Programs.ribwatch(), embedded(upOptions), settings);
    }

    /** As {@link #startEmbedded}, but by the script of the unpacked release archive. */
    public static TestStack startReleased(String name, Map<String, String> settings, String... upOptions)
            throws IOException {
        return new TestStack(
                name, List.of(Release.folder().resolve("ribwatch").toString()), embedded(upOptions), settings);
    }

    private static Servers embedded(String... upOptions) {
        Servers servers = Servers.embedded();
        servers.options.addAll(List.of(upOptions));
        return servers;
    }

    public void start() throws IOException {
        List<String> command = new ArrayList<>(ribwatch);
        Stream.of("up", "--data", data, "--bmp-port", bmpPort, "--http-port", httpPort, "--whois-port", whoisPort)
                .map(String::valueOf)
                .forEach(command::add);
        command.addAll(servers.options);
        command.addAll(servers.passwordsIn(passwords()));
        up = Daemon.start(command, environment, keptLog("up"));
        up.await(() -> assertThat(up.output()).contains("ribwatch is ready"));
    }

    /** Starts a stopped stack with this version's {@code ribwatch}. */
    public void start(List<String> version) throws IOException {
        ribwatch = version;
        start();
    }

    /**
     * Stops the stack and empties its database. An embedded server is lost with its roles. Returns the options that name
     * the empty database to {@code restore}.
     */
    public List<String> loseDatabase() throws IOException {
        up.close();
        if (Files.exists(data.resolve("postgres/data"))) {
            Trees.delete(data.resolve("postgres"));
            return List.of("--data", data.toString());
        }
        return List.of("--database-url", servers.emptyDatabase().libpq());
    }

    public Daemon launcher() {
        return up;
    }

    /** A file of the {@code run} folder. */
    public String published(String file) throws IOException {
        return Files.readString(data.resolve("run").resolve(file)).strip();
    }

    public String log(String service) throws IOException {
        return Files.readString(data.resolve("logs").resolve(service + ".log"));
    }

    public ProcessHandle process(String service) throws IOException {
        return ProcessHandle.of(Long.parseLong(published(service + ".pid"))).orElseThrow();
    }

    /** As {@code kill -9}. The launcher starts it again. */
    public void kill(String service) throws IOException {
        ProcessHandle process = process(service);
        process.destroyForcibly();
        process.onExit().join();
    }

    /** Stops the launcher and all that it runs, and starts them again with the current {@link #environment}. */
    public void restart() throws IOException {
        up.close();
        start();
    }

    public Map<String, Object> kafkaConfig() throws IOException {
        return Map.of("bootstrap.servers", published("kafka.address"));
    }

    /** As its owner. */
    public TestDatabase database() throws IOException {
        return new TestDatabase(DatabaseUrl.parse(published("database.url")));
    }

    public TestDatabase database(Login login) throws IOException {
        return new TestDatabase(Passwords.read(passwords()).as(login, database().url()));
    }

    /** The folder of the logins' passwords. */
    public Path passwords() {
        return data.resolve("postgres/passwords");
    }

    public Router router(String routerName) throws IOException {
        return Router.connect(bmpPort, routerName);
    }

    Path keptLog(String process) throws IOException {
        return Files.createDirectories(
                        Needs.ROOT.resolve("system-tests/target/logs").resolve(name + "-" + Programs.FORK))
                .resolve(process + ".log");
    }

    @Override
    public void close() {
        up.close();
        servers.close();
        try (Stream<Path> files = Files.walk(data)) {
            for (Path file : files.sorted(Comparator.reverseOrder()).toList()) {
                if (data.resolve("logs").equals(file.getParent())) {
                    Files.copy(
                            file,
                            keptLog("up").resolveSibling(file.getFileName()),
                            StandardCopyOption.REPLACE_EXISTING);
                }
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
