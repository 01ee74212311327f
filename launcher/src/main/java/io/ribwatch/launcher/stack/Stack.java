package io.ribwatch.launcher.stack;

import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.launcher.process.Program;
import io.ribwatch.launcher.process.Supervisor;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The processes of one {@code up}. They start together, and stop one after the other. */
public final class Stack {
    private static final long REMINDER_SECONDS = 30;

    private final DataFolder folder;
    private final List<Supervisor> supervisors;
    private final Consumer<String> progress;
    private boolean stopped;

    /** @param programs in the order in which they stop */
    public Stack(DataFolder folder, List<Program> programs, Consumer<String> progress) {
        this.folder = folder;
        this.progress = progress;
        supervisors = programs.stream()
                .map(program -> new Supervisor(program, folder, progress))
                .toList();
    }

    public synchronized void start() {
        if (!stopped) {
            progress.accept("starting " + names(supervisor -> true));
            supervisors.forEach(Supervisor::start);
        }
    }

    /** Returns true when every program has been ready, and false if the stack was stopped before that. */
    public boolean awaitReady() throws InterruptedException {
        CompletableFuture<Void> all = CompletableFuture.allOf(
                supervisors.stream().map(Supervisor::firstReady).toArray(CompletableFuture<?>[]::new));
        // Each of these completes when its program fails, or else when all are ready.
        CompletableFuture<Object> outcome = CompletableFuture.anyOf(supervisors.stream()
                .map(supervisor -> supervisor.firstReady().thenCompose(ready -> all))
                .toArray(CompletableFuture<?>[]::new));
        while (true) {
            try {
                outcome.get(REMINDER_SECONDS, TimeUnit.SECONDS);
                return true;
            } catch (TimeoutException e) {
                progress.accept("still waiting for "
                        + names(supervisor -> !supervisor.firstReady().isDone()) + "; the logs are in "
                        + folder.logs());
            } catch (ExecutionException e) {
                if (e.getCause() instanceof CancellationException) {
                    return false;
                }
                throw e.getCause() instanceof Failure failure ? failure : new IllegalStateException(e);
            }
        }
    }

    public synchronized void stop() throws IOException, InterruptedException {
        if (stopped) {
            return;
        }
        stopped = true;
        for (Supervisor supervisor : supervisors) {
            progress.accept("stopping " + supervisor.name());
            supervisor.stop();
        }
        folder.withdrawAll();
    }

    private String names(Predicate<Supervisor> filter) {
        return supervisors.stream().filter(filter).map(Supervisor::name).collect(Collectors.joining(", "));
    }
}
