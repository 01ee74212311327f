package io.ribwatch.system.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.FreePorts;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Runs programs for tests. */
public final class Programs {
    public record Result(int status, String output) {}

    /** A test's processes do not live long enough to repay the optimising compiler. */
    public static final Map<String, String> QUICK_JVMS =
            Map.of("JAVA_TOOL_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m");

    /** Which of the JVMs that run tests side by side this is, from 1. */
    static final int FORK = Integer.getInteger("ribwatch.fork", 1);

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

    /** The command line of a packaged service. */
    public static List<String> service(String module) {
        Path jar = Needs.ROOT.resolve(module + "/target/quarkus-app/quarkus-run.jar");
        return List.of(java(), "-Xmx512m", "-XX:+UseSerialGC", "-XX:TieredStopAtLevel=1", "-jar", jar.toString());
    }

    public static Result attempt(List<String> command) throws IOException, InterruptedException {
        return attempt(command, Map.of());
    }

    public static Result attempt(List<String> command, Map<String, String> environment)
            throws IOException, InterruptedException {
        Path output = Files.createTempFile("ribwatch-test", ".out");
        try (Daemon daemon = Daemon.start(command, environment, output)) {
            return new Result(daemon.awaitExit(), daemon.output());
        } finally {
            Files.delete(output);
        }
    }

    public static String run(List<String> command) throws IOException, InterruptedException {
        return run(command, Map.of());
    }

    /** The output of a program that must succeed. */
    public static String run(List<String> command, Map<String, String> environment)
            throws IOException, InterruptedException {
        Result result = attempt(command, environment);
        assertThat(result.status).as("%s: %s", command, result.output).isZero();
        return result.output;
    }

    /** @param signal such as {@code STOP} or {@code CONT} */
    public static void signal(long pid, String signal) throws IOException, InterruptedException {
        run(List.of("sh", "-c", "kill -s \"$0\" \"$1\"", signal, Long.toString(pid)));
    }

    public static int freePort() throws IOException {
        return FreePorts.next();
    }
}
