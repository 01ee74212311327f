package io.ribwatch.alerting.outside;

import io.ribwatch.alertfile.Watch;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/**
 * What is watched, within the bounds of what RIS Live is asked for.
 *
 * @param ranges followed with their more-specifics. None covers another
 * @param problems what the bounds left out
 */
record WatchedRanges(NavigableSet<Prefix> ranges, Set<Long> asns, List<String> problems) {
    static final int MAX_RANGES = 10_000;
    static final int MAX_ASNS = 1000;

    /** What is left out past the limit is learned before it is in the file. A default route claims nothing. */
    static WatchedRanges of(List<Watch> watches, Collection<Prefix> learned) {
        List<Prefix> named =
                watches.stream().map(Watch::prefix).filter(Objects::nonNull).toList();
        NavigableSet<Prefix> ranges = new TreeSet<>();
        NavigableSet<Prefix> tooWide = new TreeSet<>();
        NavigableSet<Prefix> surplus = new TreeSet<>();
        for (Collection<Prefix> prefixes : List.of(named, learned)) {
            for (Prefix prefix : prefixes.stream()
                    .filter(one -> one.length() > 0)
                    .sorted(Comparator.naturalOrder())
                    .toList()) {
                if (prefix.length() < (prefix.address().v6() ? 16 : 8)) {
                    tooWide.add(prefix);
                } else if (!covers(ranges, prefix)) {
                    // Those that a prefix covers come right after it.
                    for (Prefix next = ranges.higher(prefix);
                            next != null && prefix.covers(next);
                            next = ranges.higher(prefix)) {
                        ranges.remove(next);
                    }
                    (ranges.size() < MAX_RANGES ? ranges : surplus).add(prefix);
                }
            }
        }
        List<Long> asns = watches.stream()
                .filter(watch -> watch.prefix() == null)
                .flatMap(watch -> watch.origins().stream())
                .toList();

        List<String> problems = new ArrayList<>();
        if (!tooWide.isEmpty()) {
            problems.add(
                    "The view from outside leaves out watched prefixes that are wider than /8, or /16 in IPv6, such as "
                            + tooWide.first() + ".");
        }
        if (!surplus.isEmpty()) {
            problems.add("The view from outside follows at most " + MAX_RANGES
                    + " watched prefixes, and leaves out the rest, such as " + surplus.first() + ".");
        }
        if (asns.size() > MAX_ASNS) {
            problems.add("The view from outside follows only the first " + MAX_ASNS + " watched ASes.");
        }
        if (watches.isEmpty()) {
            problems.add("The view from outside is on, but the alert file watches nothing.");
        }
        return new WatchedRanges(ranges, asns.stream().limit(MAX_ASNS).collect(Collectors.toSet()), problems);
    }

    private static boolean covers(NavigableSet<Prefix> ranges, Prefix prefix) {
        Prefix before = ranges.floor(prefix);
        return before != null && before.covers(prefix);
    }

    boolean covers(Prefix prefix) {
        return covers(ranges, prefix);
    }

    /** Whether it watches all that the other does. */
    boolean includes(WatchedRanges other) {
        return asns.containsAll(other.asns) && other.ranges.stream().allMatch(this::covers);
    }
}
