package io.ribwatch.simulator.bench;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;

/** What the stack uses of one core while its routers are connected and send nothing. */
record Idle(BenchStack stack, int seconds) {
    private static final double CALM_CORES = 0.1;

    /** A minute, or less for a small table. */
    static Idle of(BenchStack stack, Plan plan) {
        return new Idle(stack, Math.max(2, Math.min(60, plan.routes() / 1000)));
    }

    void measure() {
        long waitStart = System.nanoTime();
        boolean calm = awaitCalm(3);
        long start = System.nanoTime();
        Map<String, Double> before = stack.cpu();
        double launcherBefore = stack.launcherCpu();
        Map<String, Double> used = before;
        // A process of PostgreSQL that comes and goes counts only if it is seen.
        for (int second = 0; second < seconds; second++) {
            LockSupport.parkNanos(Duration.ofSeconds(1).toNanos());
            used = stack.cpuSince(before);
        }
        used.put("up", stack.launcherCpu() - launcherBefore);
        double elapsed = (System.nanoTime() - start) / 1e9;
        Report.row(
                "An idle stack",
                "%.1f%% of a core over %.0f s; %s after %.0f s",
                100 * Report.sum(used) / elapsed,
                elapsed,
                calm ? "calm" : "still busy",
                (start - waitStart) / 1e9);
        Report.row(
                "  By process",
                "%s",
                used.entrySet().stream()
                        .map(process -> String.format(
                                Locale.ROOT, "%s %.1f%%", process.getKey(), 100 * process.getValue() / elapsed))
                        .collect(Collectors.joining(", ")));
    }

    /** Whether background work calmed down within so many of the measure's periods. */
    boolean awaitCalm(int periods) {
        Duration period = Duration.ofSeconds(seconds);
        return stack.awaitCalm(CALM_CORES, period.dividedBy(6), period.multipliedBy(periods));
    }
}
