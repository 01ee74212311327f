package io.ribwatch.simulator.bench;

import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A finished load, with the CPU seconds that each process spent meanwhile. */
record Timed(Load load, Map<String, Double> cpu) {
    /** @param other the same load on another release */
    void report(String measure, @Nullable Timed other) {
        Report.row(
                measure,
                "%,.0f routes/s, in %.1f s%s",
                load.rate(),
                load.seconds(),
                other == null
                        ? ""
                        : String.format(
                                Locale.ROOT,
                                ", %.2f times the other release's %,.0f",
                                load.rate() / other.load.rate(),
                                other.load.rate()));
        Report.cpu(cpu);
    }
}
