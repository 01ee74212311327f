package io.ribwatch.simulator.bench;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.kafka.Brokers;
import io.ribwatch.command.net.ApiClient;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.command.net.Ports;
import io.ribwatch.schema.Jdbc;
import io.ribwatch.settings.Durations;
import io.ribwatch.settings.OutboundHttp;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** A stack of the benchmark's own, run by {@code ribwatch up} with its usual settings. */
final class BenchStack implements AutoCloseable {
    private static final List<String> PROCESSES =
            List.of("collector", "kafka", "rib-writer", "postgres", "rpki-sync", "alerting", "query-api");
    private static final Duration PATIENCE = Duration.ofMinutes(5);

    final DataFolder folder;
    private final Endpoint bmp;
    private final ApiClient api;
    private final Process up;
    private final Map<String, Map<ProcessHandle, Duration>> cpuSeen = new HashMap<>();
    private final Thread onSignal = new Thread(this::stop);

    /** @param ribwatch what runs the {@code ribwatch} command */
    BenchStack(List<String> ribwatch, DataFolder folder, List<String> options)
            throws IOException, InterruptedException {
        this.folder = folder;
        Ports ports = new Ports();
        bmp = ports.freeOnLoopback();
        Endpoint http = ports.freeOnLoopback();
        api = new ApiClient(OutboundHttp.local(Duration.ofMinutes(1)), http.http(), null);
        List<String> command = new ArrayList<>(ribwatch);
        command.addAll(List.of(
                "up",
                "--data",
                folder.path().toString(),
                "--bmp-port",
                "" + bmp.port(),
                "--whois-port",
                "" + ports.freeOnLoopback().port(),
                "--http-port",
                "" + http.port()));
        command.addAll(options);
        Path log = folder.logs().resolve("up.log");
        ProcessBuilder launcher = new ProcessBuilder(command);
        // A shell that is set up for production must not get the made-up routes into it.
        launcher.environment()
                .keySet()
                .removeIf(name -> name.matches("RIBWATCH_(ACCESS|DATABASE_URL|HTTPS).*|" + Brokers.VARIABLE));
        up = launcher.redirectErrorStream(true).redirectOutput(log.toFile()).start();
        Runtime.getRuntime().addShutdownHook(onSignal);
        while (!Files.readString(log).contains("ribwatch is ready")) {
            if (up.waitFor(200, TimeUnit.MILLISECONDS)) {
                throw new Failure("the stack did not start: "
                        + Files.readString(log).strip().lines().reduce("", (first, last) -> last));
            }
        }
    }

    /** The {@code ribwatch} command of this release, whose main class is given. */
    static List<String> ownCommand(Class<?> main) {
        return List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                main.getName());
    }

    BmpLink connect() {
        return BmpLink.open(bmp, null);
    }

    JsonNode get(String path) {
        try {
            return api.json(path);
        } catch (IOException | Failure e) {
            throw new Failure("cannot get " + path, e);
        }
    }

    /** The body, to be read as it arrives. */
    InputStream download(String path) throws IOException {
        return api.get(path, Map.of()).getInputStream();
    }

    /** Asks until the condition holds. */
    void await(String what, Duration pause, BooleanSupplier condition) {
        long start = System.nanoTime();
        while (!condition.getAsBoolean()) {
            requirePatience(what, start);
            LockSupport.parkNanos(pause.toNanos());
        }
    }

    /** Fails if a wait has lasted too long. */
    void requirePatience(String what, long sinceNanos) {
        if (System.nanoTime() - sinceNanos > PATIENCE.toNanos()) {
            throw new Failure(
                    "waited " + Durations.format(PATIENCE) + " for " + what + "; see the logs in " + folder.logs());
        }
    }

    void awaitVrps() {
        await(
                "the VRPs",
                Duration.ofMillis(250),
                () -> get("/status").at("/rpki/vrps").asLong() > 0);
    }

    /** Waits for a window in which the stack uses less than so many cores. Returns whether one came within the limit. */
    boolean awaitCalm(double cores, Duration window, Duration limit) {
        for (long left = limit.dividedBy(window); left > 0; left--) {
            double before = Report.sum(cpu());
            LockSupport.parkNanos(window.toNanos());
            if (Report.sum(cpu()) - before < cores * window.toMillis() / 1000) {
                return true;
            }
        }
        return false;
    }

    Jdbc database() throws IOException, SQLException {
        return DatabaseUrl.parse(folder.published(DataFolder.DATABASE_URL)).open();
    }

    /** The processes that this stack runs itself. */
    Map<String, ProcessHandle> processes() {
        Map<String, ProcessHandle> running = new LinkedHashMap<>();
        for (String name : PROCESSES) {
            try {
                ProcessHandle.of(Long.parseLong(Files.readString(folder.path().resolve("run/" + name + ".pid"))
                                .strip()))
                        .ifPresent(process -> running.put(name, process));
            } catch (IOException external) {
                // It is a server that was there before.
            }
        }
        return running;
    }

    /** Seconds of CPU so far, for each process with its children. One that has ended counts as it was last seen. */
    Map<String, Double> cpu() {
        Map<String, Double> seconds = new LinkedHashMap<>();
        processes().forEach((name, process) -> {
            Map<ProcessHandle, Duration> parts = cpuSeen.computeIfAbsent(name, first -> new HashMap<>());
            Stream.concat(Stream.of(process), process.descendants())
                    .forEach(part -> part.info().totalCpuDuration().ifPresent(used -> parts.put(part, used)));
            seconds.put(
                    name, parts.values().stream().mapToLong(Duration::toMillis).sum() / 1000.0);
        });
        return seconds;
    }

    /** Seconds of CPU so far of {@code up} itself, without the processes that it runs. */
    double launcherCpu() {
        return up.info().totalCpuDuration().orElse(Duration.ZERO).toMillis() / 1000.0;
    }

    Map<String, Double> cpuSince(Map<String, Double> before) {
        Map<String, Double> seconds = cpu();
        seconds.replaceAll((name, now) -> now - before.getOrDefault(name, 0.0));
        return seconds;
    }

    void signal(String name, String signal) throws IOException, InterruptedException {
        new ProcessBuilder("sh", "-c", "kill -s \"$0\" \"$1\"", signal, folder.published(name + ".pid"))
                .start()
                .waitFor();
    }

    private void stop() {
        up.destroy();
        up.onExit().join();
    }

    @Override
    public void close() {
        stop();
        Runtime.getRuntime().removeShutdownHook(onSignal);
    }
}
