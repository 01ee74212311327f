package io.ribwatch.launcher.process;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.ribwatch.command.Failure;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * A process that cannot outlive this one. A watcher beside it reads a pipe that only this process writes to, and stops
 * it when the pipe ends. It has its own session, so a terminal's Ctrl-C does not upset the order of stopping.
 */
public final class Child {
    private static final Duration KILL_WAIT = Duration.ofSeconds(2);

    private final Process process;
    private final Duration grace;
    private final Thread copier;

    private Child(Process process, Duration grace, OutputStream output) {
        this.process = process;
        this.grace = grace;
        copier = new Thread(() -> copy(output), "output-" + process.pid());
        copier.setDaemon(true);
    }

    public static Child start(Launch launch, Path directory, OutputStream output) throws IOException {
        List<String> command = new ArrayList<>(newSession());
        command.addAll(List.of(
                "/bin/sh",
                "-c",
                tether(),
                "ribwatch-tether",
                launch.stopSignal(),
                Long.toString(launch.grace().toSeconds())));
        command.addAll(launch.command());
        ProcessBuilder builder =
                new ProcessBuilder(command).directory(directory.toFile()).redirectErrorStream(true);
        builder.environment().putAll(launch.environment());
        Child child = new Child(builder.start(), launch.grace(), output);
        child.copier.start();
        return child;
    }

    /** Runs a short command to its end, and says whether it succeeded. */
    public static boolean run(List<String> command, Path directory, OutputStream output)
            throws IOException, InterruptedException {
        Child child = start(new Launch(command, Map.of("LC_ALL", "C"), "TERM", KILL_WAIT), directory, output);
        try {
            return child.await() == 0;
        } finally {
            child.stop();
        }
    }

    public long pid() {
        return process.pid();
    }

    /** Returns the exit status. */
    public int await() throws InterruptedException {
        return process.waitFor();
    }

    public boolean endsWithin(Duration time) throws InterruptedException {
        return process.waitFor(time.toMillis(), TimeUnit.MILLISECONDS);
    }

    /** Stops the process if it still runs, and its watcher in any case. */
    public void stop() throws IOException, InterruptedException {
        process.getOutputStream().close();
        if (!endsWithin(grace)) {
            process.toHandle().destroyForcibly();
            endsWithin(KILL_WAIT);
        }
        copier.join(KILL_WAIT.toMillis());
    }

    private void copy(OutputStream output) {
        try (InputStream in = process.getInputStream()) {
            in.transferTo(output);
        } catch (IOException e) {
            System.err.println("ribwatch: lost the output of process " + process.pid() + ": " + Failure.describe(e));
        }
    }

    private static List<String> newSession() {
        if (onPath("setsid")) {
            return List.of("setsid");
        }
        if (onPath("perl")) {
            return List.of("perl", "-MPOSIX", "-e", "POSIX::setsid(); exec @ARGV", "--");
        }
        throw new Failure("neither setsid nor perl was found; install util-linux");
    }

    private static boolean onPath(String program) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    private static String tether() throws IOException {
        try (InputStream in = requireNonNull(Child.class.getResourceAsStream("tether.sh"))) {
            return new String(in.readAllBytes(), UTF_8).replaceAll("(?m)^#.*\n", "");
        }
    }
}
