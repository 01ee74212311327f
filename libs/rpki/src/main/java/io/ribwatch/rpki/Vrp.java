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
    public static final Comparator<Vrp> ORDER = Vrp::compare;

    public Vrp {
        if (maxLength < prefix.length() || maxLength > prefix.address().bits()) {
            throw new IllegalArgumentException("the maximum length of " + prefix + " must be " + prefix.length()
                    + " to " + prefix.address().bits() + ", not " + maxLength);
        }
    }

    /** Successive sets share most of their objects, and telling so spares a look into each. */
    @SuppressWarnings("ReferenceEquality")
    private static int compare(Vrp one, Vrp other) {
        if (one == other) {
            return 0;
        }
        int order = one.prefix.compareTo(other.prefix);
        order = order != 0 ? order : Integer.compare(one.maxLength, other.maxLength);
        return order != 0 ? order : Long.compare(one.asn, other.asn);
    }

    /** AS 0 covers, but never matches. */
    public boolean names(@Nullable Long origin) {
        return origin != null && asn != 0 && asn == origin;
    }
}
