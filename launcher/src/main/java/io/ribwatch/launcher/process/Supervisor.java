package io.ribwatch.launcher.process;

import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.RotatingLog;
import io.ribwatch.settings.Backoff;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;

/** Keeps one program running, on a thread of its own. */
public final class Supervisor {
    /** A program that has never been ready is given up after this many runs. */
    private static final int FIRST_ATTEMPTS = 3;

    private static final Duration PROBE_INTERVAL = Duration.ofMillis(250);

    private final Program program;
    private final DataFolder folder;
    private final RotatingLog log;
    private final Consumer<String> progress;
    private final Thread thread;
    private final CompletableFuture<Void> firstReady = new CompletableFuture<>();

    public Supervisor(Program program, DataFolder folder, Consumer<String> progress) {
        this.program = program;
        this.folder = folder;
        this.progress = progress;
        log = folder.log(program.name());
        thread = new Thread(this::supervise, program.name());
    }

    public String name() {
        return program.name();
    }

    public void start() {
        thread.start();
    }

    /** Fails with a {@link Failure} if the program is given up. */
    public CompletableFuture<Void> firstReady() {
        return firstReady;
    }

    /** Returns once the process has ended. */
    public void stop() throws InterruptedException {
        thread.interrupt();
        thread.join();
    }

    private void supervise() {
        Backoff backoff = new Backoff();
        try {
            for (long attempt = 1; ; attempt++) {
                long start = System.nanoTime();
                String end = runOnce();
                if (!firstReady.isDone() && attempt >= FIRST_ATTEMPTS) {
                    throw new Failure(
                            name() + " failed to start " + attempt + " times and last " + end + "; see " + log.file());
                }
                Duration pause = backoff.after(Duration.ofNanos(System.nanoTime() - start));
                progress.accept(name() + " " + end + "; restarting it in " + pause.toSeconds() + " s");
                Thread.sleep(pause.toMillis());
            }
        } catch (InterruptedException e) {
            firstReady.cancel(false);
        } catch (RuntimeException e) {
            firstReady.completeExceptionally(e);
        }
    }

    /** Returns how the run ended, in words. */
    private String runOnce() throws InterruptedException {
        try {
            Leftovers.end(name(), program::owns);
            // The user's working folder gives relative paths in the environment their meaning.
            Child child = Child.start(program.prepare(), Path.of("").toAbsolutePath(), log);
            try {
                folder.publish(name() + ".pid", Long.toString(child.pid()));
                awaitReady(child);
                return "exited with status " + child.await();
            } finally {
                child.stop();
                folder.withdraw(name() + ".pid");
            }
        } catch (IOException | Failure e) {
            if (Thread.interrupted()) {
                throw new InterruptedException("stopped during file access");
            }
            if (!firstReady.isDone()) {
                throw new Failure("cannot start " + name(), e);
            }
            return "could not start (" + Failure.describe(e) + ")";
        }
    }

    private void awaitReady(Child child) throws InterruptedException {
        while (!child.endsWithin(PROBE_INTERVAL)) {
            if (program.isReady()) {
                progress.accept(name() + (firstReady.isDone() ? " is back" : " is up"));
                firstReady.complete(null);
                return;
            }
        }
    }
}
