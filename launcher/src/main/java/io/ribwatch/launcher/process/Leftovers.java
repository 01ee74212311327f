package io.ribwatch.launcher.process;

import io.ribwatch.command.Failure;
import java.time.Duration;
import java.util.List;
import java.util.function.Predicate;

/** Ends what an earlier run left. A pid file proves nothing, so processes are known by their command. */
public final class Leftovers {
    private static final Duration PATIENCE = Duration.ofSeconds(10);
    private static final long POLL_MILLIS = 100;

    private Leftovers() {}

    /** Only the holder of the data folder's lock may call this. Leftovers get time to finish stopping cleanly. */
    public static void end(String name, Predicate<ProcessHandle.Info> ours) throws InterruptedException {
        if (goneInTime(ours)) {
            return;
        }
        find(ours).forEach(ProcessHandle::destroyForcibly);
        if (!goneInTime(ours)) {
            throw new Failure("an earlier " + name + " cannot be ended; its processes are " + find(ours));
        }
    }

    private static boolean goneInTime(Predicate<ProcessHandle.Info> ours) throws InterruptedException {
        long start = System.nanoTime();
        while (!find(ours).isEmpty()) {
            if (System.nanoTime() - start > PATIENCE.toNanos()) {
                return false;
            }
            Thread.sleep(POLL_MILLIS);
        }
        return true;
    }

    private static List<ProcessHandle> find(Predicate<ProcessHandle.Info> ours) {
        return ProcessHandle.allProcesses()
                .filter(process -> ours.test(process.info()))
                .toList();
    }
}
