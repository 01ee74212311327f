package io.ribwatch.simulator.bench;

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

    static void rate(String measure, double perSecond, double bareUpsert) {
        row(measure, "%,.0f routes/s, %.0f%% of the bare upsert", perSecond, 100 * perSecond / bareUpsert);
    }

    static void times(String measure, List<Double> millis) {
        List<Double> sorted = millis.stream().sorted().toList();
        row(
                measure,
                "median %.1f ms, p99 %.1f ms, of %d",
                sorted.get(sorted.size() / 2),
                sorted.get((int) Math.ceil(sorted.size() * 0.99) - 1),
                sorted.size());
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
