package io.ribwatch.wire.attribute;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;

/**
 * Tells which attributes cannot be rebuilt from their decoded form, and so are stored as bytes too. An export needs
 * them: {@code target:64500:1}, for one, is the text of two different route targets.
 */
public final class VerbatimAttributes {
    /** Their field among the stored attributes: an object from type code to value in hex. */
    public static final String FIELD = "verbatim";

    private static final int AIGP_METRIC_BYTES = 11;

    private VerbatimAttributes() {}

    /** @param value one that is well formed */
    static boolean isNeeded(AttributeType type, ByteReader value) throws MalformedException {
        return switch (type) {
            case PMSI_TUNNEL, TUNNEL_ENCAPSULATION, LINK_STATE, PREFIX_SID -> true;
            case AIGP -> value.remaining() != AIGP_METRIC_BYTES || value.peek(0) != AttributeType.AIGP_METRIC_TLV;
            case EXTENDED_COMMUNITIES -> hasUnusualForm(value.copy());
            default -> false;
        };
    }

    private static boolean hasUnusualForm(ByteReader communities) throws MalformedException {
        while (communities.hasMore()) {
            if (!ExtendedCommunityParser.restores(communities.slice(8, "an extended community"))) {
                return true;
            }
        }
        return false;
    }
}
