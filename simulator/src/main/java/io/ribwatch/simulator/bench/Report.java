package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** Prints the table, a row as soon as it is measured. */
final class Report {
    private Report() {}

    static void row(String measure, String format, Object... values) {
        System.out.printf(Locale.ROOT, "%-58s %s%n", measure, String.format(Locale.ROOT, format, values));
    }

    static void times(String measure, List<Double> millis) {
        row(measure, "%s", percentiles(millis));
    }

    static String percentiles(List<Double> millis) {
        List<Double> sorted = millis.stream().sorted().toList();
        return String.format(
                Locale.ROOT,
                "median %.1f ms, p99 %.1f ms, of %d",
                sorted.get(sorted.size() / 2),
                sorted.get((int) Math.ceil(sorted.size() * 0.99) - 1),
                sorted.size());
    }

    static void failure(String measure, long startNanos, Exception cause) {
        row(measure, "failed after %.1f s: %s", (System.nanoTime() - startNanos) / 1e9, Failure.describe(cause));
    }

    static void cpu(Map<String, Double> seconds) {
        row(
                "  CPU seconds",
                "all %.0f: %s",
                sum(seconds),
                seconds.entrySet().stream()
                        .map(process -> process.getKey() + " " + Math.round(process.getValue()))
                        .collect(Collectors.joining(", ")));
    }

    static double sum(Map<String, Double> seconds) {
        return seconds.values().stream().mapToDouble(Double::doubleValue).sum();
    }

    static double millis(Runnable work) {
        long start = System.nanoTime();
        work.run();
        return (System.nanoTime() - start) / 1e6;
    }
}
