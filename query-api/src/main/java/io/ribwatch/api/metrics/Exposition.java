package io.ribwatch.api.metrics;

import io.ribwatch.api.http.ProblemException;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Prometheus's text format, for gauges. It keeps the samples of a metric together, in whatever order they come. */
final class Exposition {
    /** Of the text, in characters. */
    private static final int MAX_SIZE = 64 << 20;

    private final Map<Gauge, StringBuilder> samples = new EnumMap<>(Gauge.class);
    private long size;

    /** Labels as they stand between braces. Their names must be fit for that, and their values may be any text. */
    static String labels(Map<String, String> labels) {
        return new TreeMap<>(labels)
                .entrySet().stream()
                        .map(label -> label.getKey() + "=\"" + escape(label.getValue()) + '"')
                        .collect(Collectors.joining(","));
    }

    private static String escape(String value) {
        return value.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n");
    }

    /** @param labels from {@link #labels} */
    void add(Gauge gauge, long value, String... labels) {
        String sample = gauge + "{" + String.join(",", labels) + "} " + value + "\n";
        size += sample.length();
        if (size > MAX_SIZE) {
            throw ProblemException.badRequest("The metrics are larger than " + (MAX_SIZE >> 20)
                    + " MiB. Scrape one router at a time, with the parameter 'router'.");
        }
        samples.computeIfAbsent(gauge, absent -> new StringBuilder()).append(sample);
    }

    @Override
    public String toString() {
        StringBuilder text = new StringBuilder();
        samples.forEach(
                (gauge, lines) -> text.append("# HELP %s %s\n# TYPE %s gauge\n".formatted(gauge, gauge.help, gauge))
                        .append(lines));
        return text.toString();
    }
}
