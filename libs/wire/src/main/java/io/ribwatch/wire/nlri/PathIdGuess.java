package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * Whether one table's NLRI carry ADD-PATH path IDs.
 *
 * <p>A path ID is any four bytes (RFC 7911), so many fields can be read both ways, and how likely an ID looks decides
 * nothing: those fields are read as negotiated. But routers do not always send what they negotiated. A field that
 * cannot be read, or that is a flood of default routes, is read the other way. Each field that can be read only one way
 * is a vote, and while the votes are against the negotiation, the other way is tried first. So one damaged field does not
 * turn a table that has shown its way.
 */
public final class PathIdGuess {
    /** With this lead, a field that reads well is not also tried the other way. */
    private static final int CLEAR_LEAD = 3;

    /** A path ID this large starts with a byte that could as well be a prefix length. */
    private static final long LARGE_PATH_ID = 1L << 24;

    private static final int SHORTEST_USUAL_PREFIX = 8;

    private final boolean negotiated;
    private final boolean forced;

    /** Votes for the negotiation, less those against it. */
    private int lead;

    private PathIdGuess(boolean negotiated, boolean forced) {
        this.negotiated = negotiated;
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
        boolean pathIds = negotiated == (lead >= 0);
        if (forced || !field.hasMore()) {
            return NlriList.read(field, format, pathIds, withdrawn);
        }
        NlriList expected = attempt(field, format, pathIds, withdrawn);
        if (expected != null && readsWell(expected)) {
            if (Math.abs(lead) < CLEAR_LEAD) {
                NlriList other = attempt(field, format, !pathIds, withdrawn);
                if (other == null || !readsWell(other)) {
                    vote(pathIds);
                }
            }
            return expected;
        }
        NlriList other = attempt(field, format, !pathIds, withdrawn);
        if (other != null && readsWell(other) && (pathIds != negotiated || mayReplace(expected, other))) {
            vote(!pathIds);
            return other;
        }
        if (expected == null) {
            // Fails again, this time with the cause.
            return NlriList.read(field, format, pathIds, withdrawn);
        }
        if (isFlood(expected)) {
            throw new MalformedException("the NLRI repeat the default route, and make no sense with path IDs either");
        }
        return expected;
    }

    private void vote(boolean pathIds) {
        lead += pathIds == negotiated ? 1 : -1;
    }

    private static @Nullable NlriList attempt(ByteReader field, NlriFormat format, boolean pathIds, boolean withdrawn) {
        try {
            return NlriList.read(field.copy(), format, pathIds, withdrawn);
        } catch (MalformedException e) {
            return null;
        }
    }

    /** Routes of unknown types alone are no evidence: any bytes can look like one. */
    private static boolean readsWell(NlriList list) {
        return !list.routes().isEmpty() && list.faults().isEmpty() && !isFlood(list);
    }

    /** Path IDs read as prefixes turn their zero bytes into the default route, over and over. */
    private static boolean isFlood(NlriList list) {
        int defaults = 0;
        for (Nlri route : list.routes()) {
            if (route.pathId() == 0 && route.rd() == null && route.isDefault()) {
                defaults++;
            }
        }
        return defaults > 1;
    }

    /** Damaged bytes can happen to parse the other way, so that way must end a flood or leave no doubt. */
    private boolean mayReplace(@Nullable NlriList expected, NlriList other) {
        if (expected != null && isFlood(expected)) {
            return true;
        }
        return (expected == null || other.skipped() == 0)
                && other.routes().stream().noneMatch(this::isDoubtful);
    }

    /** What is rare in real UPDATEs and common in misread ones. It is never held against the negotiation. */
    private boolean isDoubtful(Nlri route) {
        int length = plainLength(route);
        return (length > 0 && length < SHORTEST_USUAL_PREFIX)
                || (route.pathId() >= LARGE_PATH_ID && (lead != 0 || length == 0));
    }

    private static int plainLength(Nlri route) {
        Prefix prefix = route.prefix();
        return prefix == null || !route.key().isEmpty() ? -1 : prefix.length();
    }
}
