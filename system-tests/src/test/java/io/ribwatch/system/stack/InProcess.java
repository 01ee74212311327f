package io.ribwatch.system.stack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.cli.Ribwatch;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.util.List;

/**
 * Runs a command line of {@link Programs#ribwatch} in this JVM, which spares a start of a second or two. It suits a
 * command that needs no environment and no signal. Each command also runs as a process in some test.
 */
public final class InProcess {
    /** Where the current thread's command prints. Other tests print at the same time. */
    private static final ThreadLocal<OutputStream> CAPTURE = new InheritableThreadLocal<>();

    static {
        System.setOut(capturing(System.out));
        System.setErr(capturing(System.err));
    }

    private InProcess() {}

    public static Programs.Result attempt(List<String> command) {
        List<String> arguments = command.subList(Programs.ribwatch().size(), command.size());
        ByteArrayOutputStream output = new ByteArrayOutputStream();
        CAPTURE.set(output);
        try {
            int status = Ribwatch.commandLine().execute(arguments.toArray(String[]::new));
            return new Programs.Result(status, output.toString(UTF_8));
        } finally {
            CAPTURE.remove();
        }
    }

    /** The output of a command that must succeed. */
    public static String run(List<String> command) {
        Programs.Result result = attempt(command);
        assertThat(result.status()).as("%s: %s", command, result.output()).isZero();
        return result.output();
    }

    private static PrintStream capturing(PrintStream usual) {
        OutputStream routed = new OutputStream() {
            @Override
            public void write(int value) throws IOException {
                write(new byte[] {(byte) value}, 0, 1);
            }

            @Override
            public void write(byte[] bytes, int offset, int length) throws IOException {
                OutputStream capture = CAPTURE.get();
                (capture == null ? usual : capture).write(bytes, offset, length);
            }
        };
        return new PrintStream(routed, true, UTF_8);
    }
}
