package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpkisync.data.Payload;
import io.ribwatch.wire.net.Prefix;
import java.util.ArrayList;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What turns one set into another.
 *
 * @param aspas the new providers of each customer whose ASPA changed; none if it was removed
 */
record Difference(List<Vrp> added, List<Vrp> removed, SortedMap<Long, List<Long>> aspas) {
    static Difference between(Payload before, Payload after) {
        SortedMap<Long, List<Long>> aspas = new TreeMap<>(after.aspas());
        before.aspas().forEach((customer, providers) -> {
            if (!aspas.remove(customer, providers)) {
                aspas.putIfAbsent(customer, List.of());
            }
        });
        return new Difference(after.vrps().without(before.vrps()), before.vrps().without(after.vrps()), aspas);
    }

    boolean isEmpty() {
        return added.isEmpty() && removed.isEmpty() && aspas.isEmpty();
    }

    /** The changed VRPs' prefixes, less those that another covers. */
    List<Prefix> reach() {
        List<Prefix> outermost = new ArrayList<>();
        Stream.concat(added.stream(), removed.stream())
                .map(Vrp::prefix)
                .sorted()
                .forEach(prefix -> {
                    if (outermost.isEmpty()
                            || !outermost.get(outermost.size() - 1).contains(prefix.address())) {
                        outermost.add(prefix);
                    }
                });
        return outermost;
    }
}
