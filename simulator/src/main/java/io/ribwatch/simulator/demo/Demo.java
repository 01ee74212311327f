package io.ribwatch.simulator.demo;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.rpki.Vrp;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The simulated network of {@code up --demo}, with its RPKI data, its network and alert files, and the webhook that prints alerts. */
public final class Demo implements AutoCloseable {
    static final long SEED = 64_500;

    private final Isp isp = new Isp(new World(SEED));
    private final DemoFiles files;
    private final DemoSettings settings;
    private final Consumer<String> narrator;
    private final AlertPrinter printer;
    private @Nullable Thread thread;
    private boolean closed;

    /** Writes the files, which the services need at their start. */
    public Demo(DataFolder folder, Endpoint webhook, DemoSettings settings, Consumer<String> progress)
            throws IOException {
        this.settings = settings;
        narrator = event -> progress.accept("demo: " + event);
        files = new DemoFiles(Files.createDirectories(folder.path().resolve("demo")));
        files.writeRpki(isp.roas, isp.world.graph.attestations());
        files.writeNetwork(isp.neighbors);
        printer = new AlertPrinter(webhook, progress);
        files.writeAlerts(printer.url(), settings.speed());
    }

    public Path rpkiFile() {
        return files.rpki();
    }

    public Path networkFile() {
        return files.network();
    }

    public Path alertFile() {
        return files.alerts();
    }

    /** The addresses that the routers connect from, as host prefixes. */
    public List<String> sources(Endpoint collector) {
        return isp.routers.stream()
                .map(router -> Uplink.source(router, collector))
                .map(address ->
                        address.getHostAddress().replaceFirst("%.*", "") + "/" + 8 * address.getAddress().length)
                .distinct()
                .toList();
    }

    public synchronized void start(Endpoint collector, URI api, DatabaseUrl database) {
        if (!closed) {
            thread = new Thread(() -> run(collector, api, database), "demo");
            thread.setDaemon(true);
            thread.start();
        }
    }

    private void run(Endpoint collector, URI api, DatabaseUrl database) {
        try {
            new Registries(isp).load(files.folder(), database);
        } catch (IOException | Failure e) {
            narrator.accept("cannot load the names, route objects and locations: " + Failure.describe(e));
        }
        Story story = new Story(isp, settings.recovers(), this::publish, narrator);
        try {
            new Simulation(isp, new Churn(isp, SEED), story, settings.speed(), narrator).run(collector, api);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void publish(List<Vrp> roas) {
        try {
            files.writeRpki(roas, isp.world.graph.attestations());
        } catch (IOException e) {
            narrator.accept("cannot write " + files.rpki() + ": " + Failure.describe(e));
        }
    }

    @Override
    public synchronized void close() {
        if (!closed) {
            closed = true;
            Optional.ofNullable(thread).ifPresent(Thread::interrupt);
            printer.close();
        }
    }
}
