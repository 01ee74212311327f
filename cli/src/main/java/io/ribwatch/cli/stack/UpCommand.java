package io.ribwatch.cli.stack;

import io.ribwatch.cli.Failure;
import io.ribwatch.cli.alerts.CheckConfigCommand;
import io.ribwatch.cli.net.Endpoint;
import io.ribwatch.cli.postgres.DatabaseUrl;
import io.ribwatch.cli.token.TokenStore;
import java.io.IOException;
import java.net.InetAddress;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

@Command(
        name = "up",
        description = "Runs Kafka, the database and every service, until it is interrupted.",
        sortOptions = false)
public final class UpCommand implements Callable<Integer> {
    @Option(names = "--data", paramLabel = "DIR", description = "The folder for all state.")
    private Path data = Path.of(DataFolder.DEFAULT);

    @Option(
            names = "--listen",
            paramLabel = "ADDRESS",
            defaultValue = Endpoint.LOOPBACK,
            description = "Where BMP and HTTP listen.")
    private InetAddress listen = InetAddress.getLoopbackAddress();

    @Option(names = "--bmp-port", paramLabel = "PORT", description = "The port that routers connect to.")
    private int bmpPort = 5000;

    @Option(names = "--http-port", paramLabel = "PORT", description = "The port of the API.")
    private int httpPort = 8080;

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "An existing database: postgresql://USER:PASSWORD@HOST:PORT/NAME.")
    private @Nullable DatabaseUrl database;

    @Option(names = "--kafka", paramLabel = "HOST:PORT", description = "An existing Kafka broker.")
    private @Nullable Endpoint kafka;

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

    private final long startNanos = System.nanoTime();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Optional.ofNullable(alerts).ifPresent(CheckConfigCommand::read);
        DataFolder folder = DataFolder.create(data);
        FileChannel lock = folder.lock();
        try (lock) {
            Plan plan = new Plan(folder, Installation.locate());
            plan.endLeftovers();
            Wiring wiring = new Wiring(
                    plan.ports().claim(listen, bmpPort, "--bmp-port"),
                    plan.ports().claim(listen, httpPort, "--http-port"),
                    plan.kafka(kafka),
                    plan.database(database),
                    rpki.stream().map(RpkiSources::check).toList(),
                    Optional.ofNullable(alerts).map(Path::toAbsolutePath));
            run(new Stack(folder, plan.programs(wiring), this::progress), wiring, folder);
        }
        return 0;
    }

    private void run(Stack stack, Wiring wiring, DataFolder folder) throws IOException, InterruptedException {
        Thread onSignal = new Thread(() -> stopAndExit(stack), "stop");
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            stack.start();
            if (stack.awaitReady()) {
                announce(wiring, folder);
            }
            // From here on, only a signal ends the process.
            new CountDownLatch(1).await();
        } finally {
            stack.stop();
            Runtime.getRuntime().removeShutdownHook(onSignal);
        }
    }

    /** A stop that was asked for is a success, which the JVM's own status after a signal would deny. */
    private void stopAndExit(Stack stack) {
        try {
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
        URI api = Wiring.reach(wiring.api()).http();
        if (!listen.isLoopbackAddress() || Boolean.parseBoolean(System.getenv("RIBWATCH_ACCESS_REQUIRE_CREDENTIALS"))) {
            System.out.println(new TokenStore(wiring.database())
                    .createFirst()
                    .map(token ->
                            "The API needs credentials. This operator's token, named 'first', is shown only once:\n  Authorization: Bearer "
                                    + token)
                    .orElse("The API needs credentials. './ribwatch token create NAME' makes a token."));
        }
        progress("ribwatch is ready");
        System.out.printf("""

                  BMP   %1$s
                  API   %2$s/api/v1/status, described at %2$s/q/swagger-ui
                  Logs  %3$s

                Point a router at the BMP address, or try:
                  ./ribwatch replay FILE --to %4$s
                  curl %2$s/api/v1/peers

                Ctrl-C stops everything.
                """, wiring.bmp(), api, folder.logs(), Wiring.reach(wiring.bmp()));
    }
}
