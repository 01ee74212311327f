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

    /**
     * A test's processes spend most of their CPU on starting. They do not live long enough to repay the optimising
     * compiler. Huge pages spare them half of their page faults, and room for classes some full collections.
     */
    public static final String QUICK = "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m -XX:-UsePerfData"
            + " -XX:MetaspaceSize=128m"
            + (hasHugePages() ? " -XX:+UseTransparentHugePages" : "");

    /** Only the demo's stack shows that the packaged classes pass the JVM's verifier. */
    private static final String UNVERIFIED = QUICK + " -XX:+UnlockDiagnosticVMOptions -XX:-BytecodeVerificationRemote";

    public static final Map<String, String> QUICK_JVMS = Map.of("JAVA_TOOL_OPTIONS", UNVERIFIED);

    private Programs() {}

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** The command line of the packaged {@code ribwatch} command. */
    public static List<String> ribwatch(Object... arguments) {
        List<String> command = running("cli/target/ribwatch.jar");
        Stream.of(arguments).map(String::valueOf).forEach(command::add);
        return command;
    }

    /** The command line of a packaged service. */
    public static List<String> service(String module) {
        return running(module + "/target/quarkus-app/quarkus-run.jar", "-Xms128m", "-Xmx512m");
    }

    private static List<String> running(String jar, String... options) {
        List<String> command = new ArrayList<>(List.of(java(), "-XX:+UseSerialGC"));
        command.addAll(List.of(UNVERIFIED.split(" ", -1)));
        command.addAll(List.of(options));
        command.addAll(List.of("-jar", Needs.ROOT.resolve(jar).toString()));
        return command;
    }

    private static boolean hasHugePages() {
        try {
            return !Files.readString(Path.of("/sys/kernel/mm/transparent_hugepage/enabled"))
                    .contains("[never]");
        } catch (IOException notLinux) {
            return false;
        }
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
