package io.ribwatch.system.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.stream.Stream;

/** Runs programs for tests. */
public final class Programs {
    public record Result(int status, String output) {}

    private Programs() {}

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** The command line of the packaged {@code ribwatch} command. */
    public static List<String> ribwatch(Object... arguments) {
        List<String> command = new ArrayList<>(List.of(
                java(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                Needs.ROOT.resolve("cli/target/ribwatch.jar").toString()));
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return command;
    }

    public static Result attempt(List<String> command) throws IOException, InterruptedException {
        Path output = Files.createTempFile("ribwatch-test", ".out");
        try (Daemon daemon = Daemon.start(command, Map.of(), output)) {
            return new Result(daemon.awaitExit(), daemon.output());
        } finally {
            Files.delete(output);
        }
    }

    /** The output of a program that must succeed. */
    public static String run(List<String> command) throws IOException, InterruptedException {
        Result result = attempt(command);
        assertThat(result.status).as("%s: %s", command, result.output).isZero();
        return result.output;
    }

    /** @param signal such as {@code STOP} or {@code CONT} */
    public static void signal(long pid, String signal) throws IOException, InterruptedException {
        run(List.of("sh", "-c", "kill -s \"$0\" \"$1\"", signal, Long.toString(pid)));
    }

    public static int freePort() throws IOException {
        // Below the ephemeral range, so that no outgoing connection takes it first.
        while (true) {
            try (ServerSocket socket = new ServerSocket(
                    ThreadLocalRandom.current().nextInt(20_000, 32_000), 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (BindException taken) {
                // Another number is drawn.
            }
        }
    }
}
