package io.ribwatch.system.soak;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** What the soak has done, and when. It is printed as it goes, and again with a failure. */
final class Timeline {
    private record Outage(List<Fault> faults, Instant from, Instant until) {}

    private final List<String> lines = new ArrayList<>();
    private final List<Outage> outages = new ArrayList<>();

    void note(String event) {
        lines.add(Instant.now() + " " + event);
        System.out.println("soak: " + lines.get(lines.size() - 1));
    }

    void recovered(List<Fault> faults, Instant struckAt) {
        outages.add(new Outage(faults, struckAt, Instant.now()));
        note("recovered");
    }

    /** Whether such a fault was going on at that time, or had ended no longer than {@code aftermath} before. */
    boolean explains(Instant time, Duration aftermath, Predicate<Fault> such) {
        return outages.stream()
                .filter(outage -> !time.isBefore(outage.from) && !time.isAfter(outage.until.plus(aftermath)))
                .anyMatch(outage -> outage.faults.stream().anyMatch(such));
    }

    @Override
    public String toString() {
        return String.join("\n", lines);
    }
}
