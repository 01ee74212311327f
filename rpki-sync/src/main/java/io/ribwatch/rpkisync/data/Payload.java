package io.ribwatch.rpkisync.data;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpki.VrpSet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * One complete set of RPKI data.
 *
 * @param aspas by customer, its providers in order; AS 0 alone if it has none
 */
public record Payload(VrpSet vrps, SortedMap<Long, List<Long>> aspas) {
    public static final Payload EMPTY = new Payload(VrpSet.EMPTY, new TreeMap<>());

    /** Three times today's global set. A source that sends more is refused before the heap runs out. */
    public static final int MAX_ENTRIES = 2_500_000;

    /** Collects entries. Several ASPAs of one customer are merged. */
    public static final class Builder {
        private static final int MAX_TRUST_ANCHORS = 1000;

        private final List<Vrp> vrps = new ArrayList<>();
        private final SortedMap<Long, SortedSet<Long>> aspas = new TreeMap<>();
        private final Map<String, String> trustAnchors = new HashMap<>();
        private int entries;

        public void add(Vrp vrp) {
            count(1);
            vrps.add(vrp);
        }

        public void add(long customer, Collection<Long> providers) {
            count(1 + providers.size());
            aspas.computeIfAbsent(customer, absent -> new TreeSet<>()).addAll(providers);
        }

        /** The one copy of a trust anchor's name, fit to store. */
        String trustAnchor(String name) {
            if (trustAnchors.size() > MAX_TRUST_ANCHORS || name.length() > 255) {
                throw new IllegalArgumentException(
                        "there are over " + MAX_TRUST_ANCHORS + " trust anchors, or a name of over 255 characters");
            }
            return trustAnchors.computeIfAbsent(name, raw -> raw.strip().replaceAll("\\p{Cntrl}", "\uFFFD"));
        }

        private void count(int more) {
            entries += more;
            if (entries > MAX_ENTRIES) {
                throw new IllegalArgumentException("the set has more than " + MAX_ENTRIES + " entries");
            }
        }

        public Payload build() {
            SortedMap<Long, List<Long>> merged = new TreeMap<>();
            aspas.forEach((customer, providers) -> {
                providers.remove(0L);
                merged.put(customer, providers.isEmpty() ? List.of(0L) : List.copyOf(providers));
            });
            return new Payload(VrpSet.of(vrps), merged);
        }
    }
}
