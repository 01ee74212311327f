package io.ribwatch.command.input;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.function.LongConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;
import org.jspecify.annotations.Nullable;

/** A bar on standard error for the reading of one file. There is no bar unless that is a terminal. */
public final class Progress implements AutoCloseable {
    private static final int UPDATE_MILLIS = 200;
    private static final Duration LINE_PAUSE = Duration.ofSeconds(5);
    private static final int WIDTH = 79;
    private static final int NAME_WIDTH = 20;

    private final @Nullable ProgressBar bar;

    private LongConsumer lines = bytes -> {};
    private long toldAt = System.nanoTime();

    private Progress(@Nullable ProgressBar bar) {
        this.bar = bar;
    }

    /** As {@link #of}, but where there is no terminal it prints a line every few seconds. For a regular file. */
    public static Progress withLines(Path file) throws IOException, InterruptedException {
        Progress progress = of(file);
        long size = Math.max(1, Files.size(file));
        progress.lines = bytes -> System.err.println(file + ": " + 100 * bytes / size + "%");
        return progress;
    }

    public static Progress of(Path file) throws IOException, InterruptedException {
        if (!isTerminal()) {
            return new Progress(null);
        }
        String name = String.valueOf(file.getFileName());
        return new Progress(new ProgressBarBuilder()
                .setTaskName(name.substring(0, Math.min(name.length(), NAME_WIDTH)))
                .setInitialMax(Files.isRegularFile(file) ? Files.size(file) : -1)
                .setUnit(" kB", 1000)
                .setStyle(ProgressBarStyle.ASCII)
                .setConsumer(new me.tongfei.progressbar.ConsoleProgressBarConsumer(System.err, WIDTH))
                .setUpdateIntervalMillis(UPDATE_MILLIS)
                .build());
    }

    public void reached(long bytes) {
        if (bar != null) {
            bar.stepTo(bytes);
            return;
        }
        if (System.nanoTime() - toldAt >= LINE_PAUSE.toNanos()) {
            toldAt = System.nanoTime();
            lines.accept(bytes);
        }
    }

    @Override
    public void close() {
        if (bar != null) {
            bar.close();
        }
    }

    /** {@link System#console} says nothing about standard error, and its answer differs between Java versions. */
    private static boolean isTerminal() throws IOException, InterruptedException {
        return new ProcessBuilder("/bin/sh", "-c", "test -t 2")
                        .redirectError(ProcessBuilder.Redirect.INHERIT)
                        .start()
                        .waitFor()
                == 0;
    }
}
