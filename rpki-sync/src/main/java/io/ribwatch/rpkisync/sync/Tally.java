package io.ribwatch.rpkisync.sync;

import java.util.HashMap;
import java.util.Map;

/** A table's routes at one moment, by their state under the VRPs of another. Both are in microseconds. */
final class Tally {
    final long routesAt;
    final long vrpsAt;
    private final Map<String, Long> byState = new HashMap<>();

    Tally(long routesAt, long vrpsAt) {
        this.routesAt = routesAt;
        this.vrpsAt = vrpsAt;
    }

    /** A copy to go on from. */
    Tally movedTo(long routes, long vrps) {
        Tally moved = new Tally(routes, vrps);
        moved.byState.putAll(byState);
        return moved;
    }

    Tally add(String state, long routes) {
        byState.merge(state, routes, Long::sum);
        return this;
    }

    long of(String state) {
        return byState.getOrDefault(state, 0L);
    }

    long total() {
        return byState.values().stream().mapToLong(Long::longValue).sum();
    }
}
