package io.ribwatch.cli.backup;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.ribwatch.command.Failure;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A running client program. It writes only to a pipe, so it ends when this process does, however that happens. */
final class Run implements AutoCloseable {
    private static final int KEPT_BYTES = 4096;

    private final Path program;
    private final Process process;
    private final Thread listener = new Thread(this::keepLastErrors, "client-errors");
    private volatile String errors = "";

    Run(Path program, List<String> arguments, Map<String, String> environment) throws IOException {
        this.program = program;
        ProcessBuilder builder = new ProcessBuilder(
                Stream.concat(Stream.of(program.toString()), arguments.stream()).toList());
        builder.environment().putAll(environment);
        process = builder.start();
        listener.setDaemon(true);
        listener.start();
    }

    InputStream output() {
        return process.getInputStream();
    }

    /** Discards the output that nobody has read. */
    void awaitSuccess() throws IOException, InterruptedException {
        output().transferTo(OutputStream.nullOutputStream());
        int status = process.waitFor();
        listener.join();
        if (status != 0) {
            throw new Failure(program.getFileName() + " failed with status " + status + ": " + errors);
        }
    }

    /** Warnings come first, and the cause of a failure last. */
    private void keepLastErrors() {
        try (InputStream in = process.getErrorStream()) {
            byte[] before = new byte[0];
            for (byte[] last = in.readNBytes(KEPT_BYTES); last.length > 0; last = in.readNBytes(KEPT_BYTES)) {
                byte[] kept = Arrays.copyOfRange(before, Math.min(before.length, last.length), before.length);
                errors = new String(kept, UTF_8) + new String(last, UTF_8);
                before = last;
            }
        } catch (IOException e) {
            errors = Failure.describe(e);
        }
    }

    @Override
    public void close() {
        process.destroyForcibly();
    }
}
