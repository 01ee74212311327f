package io.ribwatch.service;

import io.quarkus.runtime.ShutdownEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * Repeats tasks by the monotonic clock. Quarkus's scheduler goes by the wall clock, and runs nothing for as long as that
 * has been set back. Each task has a thread of its own, so it may block, and a shutdown interrupts it.
 */
@Singleton
public final class Timers {
    private static final Logger LOG = Logger.getLogger(Timers.class);

    private final List<ScheduledExecutorService> threads = new CopyOnWriteArrayList<>();

    /** Runs the task now, and again each time that it has ended and the pause has passed, even if it threw. */
    @SuppressWarnings("FutureReturnValueIgnored") // Nothing is thrown into it.
    public void repeat(String name, Duration pause, Runnable task) {
        ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor(work -> new Thread(work, name));
        threads.add(thread);
        thread.scheduleWithFixedDelay(
                () -> {
                    try {
                        task.run();
                    } catch (RuntimeException | Error e) {
                        if (!thread.isShutdown()) {
                            LOG.errorf(e, "The task %s failed, and runs again", name);
                        }
                    }
                },
                0,
                pause.toNanos(),
                TimeUnit.NANOSECONDS);
    }

    void stop(@Observes ShutdownEvent event) {
        threads.forEach(ScheduledExecutorService::shutdownNow);
    }
}
