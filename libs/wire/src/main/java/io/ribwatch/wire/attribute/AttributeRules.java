package io.ribwatch.wire.attribute;

/**
 * What is known of a session that bears on how its attributes are read.
 *
 * @param peerAsn 0 if unknown
 * @param localAsn 0 if unknown
 */
public record AttributeRules(AsWidth asWidth, Author author, long peerAsn, long localAsn) {
    public enum AsWidth {
        TWO_OCTETS,
        /** Both speakers have the capability of RFC 6793. */
        FOUR_OCTETS,
        /** Four octets are tried first. Some routers pass on two-octet paths without saying so. */
        UNKNOWN;

        public static AsWidth twoOctetsIf(boolean stated) {
            return stated ? TWO_OCTETS : UNKNOWN;
        }
    }

    public enum Author {
        /** The UPDATE is a peer's own, and must have the mandatory attributes and the right flags. */
        PEER,
        /** A router's account of its own tables need not. */
        ROUTER,
        /** Before its export policy, a router leaves empty what it has yet to set (RFC 8671 section 5.2). */
        ROUTER_BEFORE_EXPORT
    }

    /** For attributes that a router wrote from its own tables, with no session around them. */
    public static AttributeRules ofTable(boolean twoOctetAs) {
        return new AttributeRules(AsWidth.twoOctetsIf(twoOctetAs), Author.ROUTER, 0, 0);
    }

    public boolean asReceived() {
        return author == Author.PEER;
    }

    /**
     * Whether the session leaves our AS and its confederation. Where our AS is unknown, the path tells: only an external
     * peer puts its own AS in front.
     */
    boolean isExternal(AsPath path) {
        AsPath.Segment first =
                path.segments().isEmpty() ? null : path.segments().get(0);
        if (peerAsn == 0 || (first != null && first.kind().isConfederation())) {
            return false;
        }
        return localAsn != 0
                ? peerAsn != localAsn
                : first != null && first.asns().get(0) == peerAsn;
    }
}
