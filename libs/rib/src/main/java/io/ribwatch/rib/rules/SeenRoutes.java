package io.ribwatch.rib.rules;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.query.PrefixMatch;

/**
 * A Bloom filter over the routes of a partition's first dumps. Nearly all of a first dump's routes are new, and this
 * spares the database the search for each. It takes 4 MiB, and says "perhaps" more often as it fills.
 */
final class SeenRoutes {
    private static final int WORD_BITS = 19;

    private final long[] words = new long[1 << WORD_BITS];

    void add(RouteId route) {
        long hash = hash(route);
        words[word(hash)] |= bits(hash);
    }

    boolean mayContain(RouteId route) {
        long hash = hash(route);
        return (words[word(hash)] & bits(hash)) == bits(hash);
    }

    private static long hash(RouteId route) {
        long seed = ((long) route.table().value() << 32) + route.key().hashCode();
        return requireNonNullElse(route.prefix(), PrefixMatch.FIRST).hash(seed);
    }

    private static int word(long hash) {
        return (int) (hash >>> (Long.SIZE - WORD_BITS));
    }

    /** Four bits of one word, so that a lookup is one cache miss. */
    private static long bits(long hash) {
        return (1L << hash) | (1L << (hash >>> 6)) | (1L << (hash >>> 12)) | (1L << (hash >>> 18));
    }
}
