package io.ribwatch.cli.up;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.cli.config.ConfigFile;
import io.ribwatch.cli.token.TokenStore;
import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.kafka.KafkaOption;
import io.ribwatch.command.net.ApiTls;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.launcher.stack.DataKind;
import io.ribwatch.launcher.stack.Installation;
import io.ribwatch.launcher.stack.Plan;
import io.ribwatch.launcher.stack.RpkiSources;
import io.ribwatch.launcher.stack.Stack;
import io.ribwatch.launcher.stack.Wiring;
import io.ribwatch.settings.OutboundHttp;
import io.ribwatch.simulator.demo.Demo;
import io.ribwatch.simulator.demo.DemoSettings;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Puts the launcher together with the demo, the check of its files and the first token. */
@Command(
        name = "up",
        description = "Runs Kafka, the database and every service, until it is interrupted.",
        sortOptions = false)
public final class UpCommand implements Callable<Integer> {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The folder for all state: .ribwatch, or .ribwatch-demo with --demo.")
    private @Nullable Path data;

    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            defaultValue = Endpoint.LOOPBACK,
            description = "Where BMP, BGP, HTTP and whois listen.")
    private InetAddress listen = InetAddress.getLoopbackAddress();

    @Option(names = "--bmp-port", paramLabel = "PORT", description = "The port that routers connect to.")
    private int bmpPort = 5000;

    @Mixin
    private FeedOptions feeds = new FeedOptions();

    @Option(names = "--http-port", paramLabel = "PORT", description = "The port of the web UI and the API.")
    private int httpPort = 8080;

    @Option(names = "--whois-port", paramLabel = "PORT", description = "The port of whois.")
    private int whoisPort = 4300;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An existing database: postgresql://USER:PASSWORD@HOST:PORT/NAME.")
    private @Nullable DatabaseUrl database;

    @Option(
            names = "--passwords",
            paramLabel = "DIR",
            description = "With --database-url: each service logs in as its own role, with the password in DIR/ROLE.")
    private @Nullable Path passwords;

    @Mixin
    private KafkaOption kafka = new KafkaOption();

    @Option(
            names = "--rpki",
            paramLabel = "SOURCE",
            description = "RPKI data: rtr://HOST:PORT, an HTTP(S) URL or a file. Repeat it to fail over.")
    private List<String> rpki = new ArrayList<>();

    @Option(
            names = "--alerts",
            paramLabel = "FILE",
            description = "The alert file: receivers, rules and watched prefixes.")
    private @Nullable Path alerts;

    @Option(
            names = "--network",
            paramLabel = "FILE",
            description = "The network file: our ASes, and our neighbours' names and roles.")
    private @Nullable Path network;

    @Option(names = "--demo", description = "Adds a simulated network, in a data folder of its own.")
    private boolean simulate;

    private final long startNanos = System.nanoTime();

    @Override
    public Integer call() throws IOException, InterruptedException {
        OutboundHttp.checkSettings();
        feeds.check(simulate);
        if (alerts != null) {
            new ConfigFile(alerts, "alert file").alerts();
        }
        if (network != null) {
            new ConfigFile(network, "network file").network();
        }
        if (simulate && (database != null || kafka.isGiven())) {
            throw new Failure(
                    "--demo runs only on the embedded servers, so that simulated routes cannot reach real data; leave out "
                            + (database != null ? "--database-url" : "--kafka"));
        }
        if (simulate && !rpki.isEmpty()) {
            throw new Failure("--demo brings its own RPKI data, and real data must not join it; leave out --rpki");
        }
        if (database == null && !simulate) {
            database = DatabaseUrl.fromEnvironment().orElse(null);
        }
        if (ApiTls.isOn() && simulate) {
            throw new Failure("--demo does not serve HTTPS; unset RIBWATCH_HTTPS_CERTIFICATE and RIBWATCH_HTTPS_KEY");
        }
        if (passwords != null && database == null) {
            throw new Failure("--passwords needs --database-url; the embedded database makes up its own");
        }
        DemoSettings settings = DemoSettings.from(simulate ? System.getenv() : Map.of());
        DataKind kind = simulate ? DataKind.SIMULATED : DataKind.REAL;
        DataFolder folder = DataFolder.create(requireNonNullElse(data, kind.defaultFolder()));
        FileChannel lock = folder.lock();
        try (lock) {
            kind.claim(folder);
            Plan plan = new Plan(folder, Installation.of(UpCommand.class));
            plan.endLeftovers();
            Endpoint bmp = plan.ports().claim(listen, bmpPort, "--bmp-port");
            Endpoint api = plan.ports().claim(listen, httpPort, "--http-port");
            Endpoint whois = plan.ports().claim(listen, whoisPort, "--whois-port");
            try (Demo running =
                    simulate ? new Demo(folder, plan.ports().freeOnLoopback(), settings, this::progress) : null) {
                Optional<Demo> demo = Optional.ofNullable(running);
                Wiring wiring = new Wiring(
                        bmp,
                        feeds.claim(plan.ports(), listen),
                        api,
                        whois,
                        plan.kafka(simulate ? null : kafka.existing().orElse(null)),
                        plan.database(database, passwords, this::progress),
                        demo.map(isp -> List.of(isp.rpkiFile().toString()))
                                .orElseGet(() ->
                                        rpki.stream().map(RpkiSources::check).toList()),
                        Optional.ofNullable(alerts).map(Path::toAbsolutePath).or(() -> demo.map(Demo::alertFile)),
                        Optional.ofNullable(network).map(Path::toAbsolutePath).or(() -> demo.map(Demo::networkFile)),
                        demo.map(isp -> isp.sources(bmp.reachable())).orElse(List.of()));
                run(new Stack(folder, plan.programs(wiring), this::progress), demo, wiring, folder);
            }
        }
        return 0;
    }

    private void run(Stack stack, Optional<Demo> demo, Wiring wiring, DataFolder folder)
            throws IOException, InterruptedException {
        Thread onSignal = new Thread(() -> stopAndExit(stack, demo), "stop");
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            stack.start();
            if (stack.awaitReady()) {
                announce(wiring, folder);
                demo.ifPresent(network -> network.start(
                        wiring.bmp().reachable(),
                        wiring.api().reachable().http(),
                        wiring.database().owner()));
            }
            // From here on, only a signal ends the process.
            new CountDownLatch(1).await();
        } finally {
            stack.stop();
            Runtime.getRuntime().removeShutdownHook(onSignal);
        }
    }

    /** A stop that was asked for is a success, which the JVM's own status after a signal would deny. */
    private void stopAndExit(Stack stack, Optional<Demo> demo) {
        try {
            demo.ifPresent(Demo::close);
            stack.stop();
            progress("stopped");
            Runtime.getRuntime().halt(0);
        } catch (IOException | InterruptedException e) {
            System.err.println("ribwatch: the stop did not finish: " + Failure.describe(e));
        }
    }

    private void progress(String event) {
        System.out.printf(Locale.ROOT, "[%5.1f s] %s%n", (System.nanoTime() - startNanos) / 1e9, event);
    }

    private void announce(Wiring wiring, DataFolder folder) {
        URI api = ApiTls.url(wiring.api().reachable());
        if (!listen.isLoopbackAddress() || Boolean.parseBoolean(System.getenv("RIBWATCH_ACCESS_REQUIRE_CREDENTIALS"))) {
            System.out.println(new TokenStore(wiring.database().owner())
                    .createFirst()
                    .map(token ->
                            "The API needs credentials. This operator's token, named 'first', is shown only once:\n  Authorization: Bearer "
                                    + token)
                    .orElse("The API needs credentials. './ribwatch token create NAME --data " + folder.path()
                            + "' makes a token."));
        }
        progress("ribwatch is ready: " + api + "/");
        System.out.printf("""
                  BMP   %1$s
                  API   %2$s/api/v1/status, described at %2$s/q/swagger-ui
                  Whois %5$s
                  Logs  %3$s
                %4$s
                Ctrl-C stops everything.
                """, wiring.bmp(), api, folder.logs(), advice(wiring, api), wiring.whois());
    }

    private String advice(Wiring wiring, URI api) {
        if (simulate) {
            return "The network is simulated. Open " + api + "/ and look up 203.0.113.0/24.\n"
                    + (alerts == null
                            ? "Its alerts are printed here."
                            : "Its alerts go to the receivers in " + alerts + ", and look like real ones.");
        }
        return """
                Point a router at the BMP address, or try:
                  ./ribwatch replay FILE --to %s
                  curl %s/api/v1/peers""".formatted(wiring.bmp().reachable(), api);
    }
}
