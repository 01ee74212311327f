package io.ribwatch.system.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.launcher.migrate.Passwords;
import io.ribwatch.launcher.stack.Service;
import io.ribwatch.schema.Login;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestDatabase;
import io.ribwatch.testing.TestPostgres;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.PosixFilePermissions;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The packaged product, run by {@code ribwatch up} or in part. Its logs stay in {@code target/logs}. */
public final class TestStack implements AutoCloseable {
    private static TestStack shared;

    public final Path data;
    public final Api api;
    public final int bmpPort;
    public final int whoisPort = Programs.freePort();
    public final Map<String, String> environment = new ConcurrentHashMap<>();
    private final String name;
    private final Servers servers;

    /** The command line of {@code ribwatch}. Empty for a partial stack. */
    private List<String> ribwatch;

    private final Set<Service> services;
    private Daemon up;
    private PartialStack partial;

    private TestStack(
            String name, List<String> ribwatch, Set<Service> services, Servers servers, Map<String, String> settings)
            throws IOException {
        this.ribwatch = ribwatch;
        this.services = services;
        this.name = name;
        this.servers = servers;
        data = Files.createTempDirectory(
                        "ribwatch-" + name,
                        PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwxr-xr-x")))
                .toRealPath();
        bmpPort = Programs.freePort();
        api = new Api(Programs.freePort());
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
            Runtime.getRuntime().addShutdownHook(new Thread(shared::close));
        }
        return shared;
    }

    /** All services under {@code ribwatch up}. That takes about three times the CPU of {@link #partial} to start. */
    public static TestStack start(String name, Map<String, String> settings, String... databaseSettings)
            throws IOException {
        return whole(name, Programs.ribwatch(), Servers.fromEnvironment(databaseSettings), settings);
    }

    /** @param ribwatch the command line of another version's {@code ribwatch} */
    public static TestStack start(String name, List<String> ribwatch, Map<String, String> settings) throws IOException {
        return whole(name, ribwatch, Servers.fromEnvironment(), settings);
    }

    /** As {@link #start(String, List, Map)}, on a database that stays when the stack stops. Its Kafka is within this JVM. */
    public static TestStack startOn(DatabaseUrl owner, String name, List<String> ribwatch, Map<String, String> settings)
            throws IOException {
        Servers servers = new Servers();
        servers.database = owner;
        servers.newKafka();
        return whole(name, ribwatch, servers, settings);
    }

    /** For tests that kill Kafka, PostgreSQL or the launcher, or give {@code up} more options. */
    public static TestStack startEmbedded(String name, Map<String, String> settings, String... upOptions)
            throws IOException {
        return whole(name, Programs.ribwatch(), new Servers(), settings, upOptions);
    }

    /** As {@link #startEmbedded}, but by the script of the unpacked release archive. */
    public static TestStack startReleased(String name, Map<String, String> settings, String... upOptions)
            throws IOException {
        List<String> command = List.of(Release.folder().resolve("ribwatch").toString());
        return whole(name, command, new Servers(), settings, upOptions);
    }

    private static TestStack whole(
            String name, List<String> ribwatch, Servers servers, Map<String, String> settings, String... options)
            throws IOException {
        servers.moreOptions.addAll(List.of(options));
        return new TestStack(name, ribwatch, Set.of(Service.values()), servers, settings);
    }

    /**
     * The collector, the writer, the API and the services that are named. Their database is on the server that such
     * stacks share, and their Kafka is within this JVM.
     */
    public static TestStack partial(String name, Map<String, String> settings, Service... more) throws IOException {
        Servers servers = Servers.fromEnvironment();
        if (servers.database == null) {
            servers.database = TestPostgres.empty().url();
        }
        return partial(name, servers, settings, more);
    }

    /** As {@link #partial}, on a database whose server the test runs. */
    public static TestStack partialOn(DatabaseUrl owner, String name, Map<String, String> settings, Service... more)
            throws IOException {
        Servers servers = new Servers();
        servers.database = owner;
        TestPostgres.admitLogins(new TestDatabase(owner));
        return partial(name, servers, settings, more);
    }

    /** As {@link #partial}, but unless the environment names a server, with an embedded one in the data folder. */
    public static TestStack partialWithOwnPostgres(String name, Map<String, String> settings, Service... more)
            throws IOException {
        return partial(name, Servers.fromEnvironment(), settings, more);
    }

    private static TestStack partial(String name, Servers servers, Map<String, String> settings, Service... more)
            throws IOException {
        if (servers.kafka == null) {
            servers.newKafka();
        }
        Set<Service> services = EnumSet.of(Service.COLLECTOR, Service.RIB_WRITER, Service.QUERY_API);
        services.addAll(List.of(more));
        return new TestStack(name, List.of(), services, servers, settings);
    }

    public void start() throws IOException {
        servers.writePasswords(passwords());
        if (ribwatch.isEmpty()) {
            partial = new PartialStack(this, servers, services);
            partial.start();
            return;
        }
        List<String> command = new ArrayList<>(ribwatch);
        Stream.of("up", "--data", data, "--bmp-port", bmpPort, "--http-port", api.port(), "--whois-port", whoisPort)
                .map(String::valueOf)
                .forEach(command::add);
        command.addAll(servers.options(passwords()));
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
    public List<String> loseDatabase() throws IOException, SQLException {
        stop();
        if (Files.exists(data.resolve("postgres/data"))) {
            Trees.delete(data.resolve("postgres"));
            return List.of("--data", data.toString());
        }
        return List.of("--database-url", servers.emptyDatabase().libpq());
    }

    /** Stops the launcher and all that it runs, and keeps the data. */
    private void stop() {
        if (up != null) {
            up.close();
        }
        if (partial != null) {
            partial.close();
        }
    }

    /** The process of {@code up}, which a partial stack does not have. */
    public Daemon launcher() {
        return up;
    }

    /** What the launcher has printed. */
    public String output() throws IOException {
        return partial == null ? up.output() : partial.output();
    }

    /** From the next start on, the stack has an empty cluster. */
    public void replaceKafka() throws IOException {
        servers.newKafka();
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
        stop();
        start();
    }

    /** Stops one service of a partial stack, and waits until it is back with the current {@link #environment}. */
    public void restart(String service) throws IOException {
        int before = output().length();
        process(service).destroy();
        Wait.until(() -> assertThat(output().substring(before)).contains(service + " is back"));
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
                        Needs.ROOT.resolve("system-tests/target/logs").resolve(name))
                .resolve(process + ".log");
    }

    @Override
    public void close() {
        stop();
        try (servers;
                Stream<Path> files = Files.walk(data)) {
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
