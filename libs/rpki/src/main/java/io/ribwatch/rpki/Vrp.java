package io.ribwatch.rpki;

import io.ribwatch.wire.net.Prefix;
import java.util.Comparator;
import org.jspecify.annotations.Nullable;

/**
 * A validated ROA payload. The trust anchor is a label: VRPs that differ only in it compare as equal.
 *
 * @param trustAnchor empty if the source does not say
 */
public record Vrp(Prefix prefix, int maxLength, long asn, String trustAnchor) {
    public static final Comparator<Vrp> ORDER =
            Comparator.comparing(Vrp::prefix).thenComparingInt(Vrp::maxLength).thenComparingLong(Vrp::asn);

    public Vrp {
        if (maxLength < prefix.length() || maxLength > prefix.address().bits()) {
            throw new IllegalArgumentException("the maximum length of " + prefix + " must be " + prefix.length()
                    + " to " + prefix.address().bits() + ", not " + maxLength);
        }
    }

    public boolean covers(Prefix route) {
        return prefix.length() <= route.length() && prefix.contains(route.address());
    }

    /** AS 0 covers, but never matches. */
    public boolean names(@Nullable Long origin) {
        return origin != null && asn != 0 && asn == origin;
    }
}
