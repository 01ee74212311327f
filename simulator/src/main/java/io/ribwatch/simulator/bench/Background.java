package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;

/** Work beside the main thread. It never keeps the command from ending. */
final class Background {
    private Background() {}

    static void inThread(Runnable task) {
        Thread thread = new Thread(task);
        thread.setDaemon(true);
        thread.start();
    }

    /** Waits for the work. Its {@link Failure} is thrown as it is. */
    static <T> T result(CompletableFuture<T> work) {
        try {
            return work.join();
        } catch (CompletionException e) {
            throw e.getCause() instanceof Failure failure ? failure : e;
        }
    }
}
