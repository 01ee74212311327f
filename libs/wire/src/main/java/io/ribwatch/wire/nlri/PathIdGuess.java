package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * Whether one table's NLRI carry ADD-PATH path IDs. Routers do not always send what they negotiated, so the
 * negotiation is only the first guess: a field that reads badly is read the other way, and a field that reads well
 * only one way settles the matter.
 */
public final class PathIdGuess {
    /** A path ID this large starts with a byte that could as well be a prefix length. */
    private static final long LARGE_PATH_ID = 1L << 24;

    private static final int SHORTEST_USUAL_PREFIX = 8;
    private static final int UNREADABLE = Integer.MAX_VALUE;

    private final boolean forced;
    private boolean pathIds;
    private boolean settled;

    private PathIdGuess(boolean pathIds, boolean forced) {
        this.pathIds = pathIds;
        this.forced = forced;
    }

    public static PathIdGuess startingFrom(boolean negotiated) {
        return new PathIdGuess(negotiated, false);
    }

    /** Never tries the other way. */
    public static PathIdGuess forced(boolean pathIds) {
        return new PathIdGuess(pathIds, true);
    }

    public NlriList read(ByteReader field, NlriFormat format, boolean withdrawn) throws MalformedException {
        if (forced || !field.hasMore()) {
            return NlriList.read(field, format, pathIds, withdrawn);
        }
        NlriList expected = attempt(field, format, pathIds, withdrawn);
        int expectedOddity = oddity(expected, !settled);
        if (expected != null && expectedOddity == 0 && settled) {
            return expected;
        }
        NlriList other = attempt(field, format, !pathIds, withdrawn);
        if (expected != null && expected.skipped() == expected.size()) {
            // Unknown types are no evidence. But taking a path ID off a known route can leave what looks like one.
            return pathIds && !settled && other != null && other.routes().size() == other.size() ? other : expected;
        }
        int otherOddity =
                oddity(other, settled || (expected != null && !expected.routes().isEmpty()));
        // Damaged bytes can happen to parse the other way, so that way must leave no doubt or end a flood.
        if (other != null && otherOddity < expectedOddity && (otherOddity == 0 || isFlood(expected))) {
            pathIds = !pathIds;
            settled = expected == null || isFlood(expected);
            return other;
        }
        if (expected == null) {
            // Fails again, this time with the cause.
            return NlriList.read(field, format, pathIds, withdrawn);
        }
        if (isFlood(expected)) {
            throw new MalformedException("the NLRI repeat the default route, and make no sense with path IDs either");
        }
        settled |= expected.faults().isEmpty() && (other == null || isFlood(other));
        return expected;
    }

    private static @Nullable NlriList attempt(ByteReader field, NlriFormat format, boolean pathIds, boolean withdrawn) {
        try {
            return NlriList.read(field.copy(), format, pathIds, withdrawn);
        } catch (MalformedException e) {
            return null;
        }
    }

    /** Path IDs read as prefixes turn their zero bytes into the default route, over and over. */
    private static boolean isFlood(@Nullable NlriList list) {
        return list != null && repeatedDefaults(list) > 0;
    }

    private static int repeatedDefaults(NlriList list) {
        int defaults = 0;
        for (Nlri route : list.routes()) {
            if (route.pathId() == 0 && route.rd() == null && plainLength(route) == 0) {
                defaults++;
            }
        }
        return Math.max(0, defaults - 1);
    }

    /** Counts what is rare in real UPDATEs but common in misread ones. */
    private static int oddity(@Nullable NlriList list, boolean doubtLargeIds) {
        if (list == null) {
            return UNREADABLE;
        }
        int oddity =
                repeatedDefaults(list) + list.faults().size() + (list.routes().isEmpty() ? list.skipped() : 0);
        for (Nlri route : list.routes()) {
            int length = plainLength(route);
            if (route.pathId() >= LARGE_PATH_ID && (doubtLargeIds || length == 0)) {
                oddity++;
            }
            if (length > 0 && length < SHORTEST_USUAL_PREFIX) {
                oddity++;
            }
        }
        return oddity;
    }

    private static int plainLength(Nlri route) {
        Prefix prefix = route.prefix();
        return prefix == null || !route.key().isEmpty() ? -1 : prefix.length();
    }
}
