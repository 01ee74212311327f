package io.ribwatch.simulator.bench;

import io.ribwatch.command.Failure;
import java.util.Locale;
import java.util.Set;

/**
 * What one run measures, and at what size.
 *
 * @param routes of each peer
 * @param peers that dump first
 * @param growTo peers in all after {@link Part#GROWTH}
 */
record Plan(int routes, int peers, int growTo, Set<Part> parts) {
    /** For the database, its WAL, Kafka and the dumps together. */
    private static final int DISK_BYTES_PER_ROUTE = 250;

    private static final int MAX_BUSY_PEERS = 16;

    boolean has(Part part) {
        return parts.contains(part);
    }

    long firstRoutes() {
        return (long) routes * peers;
    }

    int addedPeers() {
        return has(Part.GROWTH) ? Math.max(0, growTo - peers) : 0;
    }

    /** How many peers change their routes in bulk, and how many dump to the collector alone. */
    int busyPeers() {
        return Math.min(peers, MAX_BUSY_PEERS);
    }

    void requireDisk(String place, long freeBytes) {
        long tables =
                peers + addedPeers() + parts.stream().mapToLong(this::ownTables).sum();
        long needed = tables * routes * DISK_BYTES_PER_ROUTE;
        if (needed > freeBytes) {
            throw new Failure(String.format(
                    Locale.ROOT,
                    "%,d routes need about %.1f GB of disk, and %s has %.1f GB free;"
                            + " use fewer routes, peers or parts, or name a folder on a larger disk with --data",
                    tables * routes,
                    needed / 1e9,
                    place,
                    freeBytes / 1e9));
        }
    }

    /** What a part's own routers send, in full tables. */
    private int ownTables(Part part) {
        return switch (part) {
            case LEAK, ROUTERS -> 1;
            case QUESTIONS -> 3;
            case COST -> RuleCost.fullTables();
            case COLLECTOR -> busyPeers();
            case REDUMP, CHANGES, LATENCY, GROWTH, QUERIES, EXPORT, IDLE, HIJACK -> 0;
        };
    }
}
