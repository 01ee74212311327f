package io.ribwatch.wire.mrt;

import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;

/** @param bgpId zero if the file does not give it */
public record MrtPeer(IpAddress address, long asn, IpAddress bgpId) {
    public static final IpAddress NO_ID = new IpAddress(false, 0, 0);

    /** The bits of a peer's type in a PEER_INDEX_TABLE. */
    static final int IPV6 = 1;

    static final int FOUR_OCTET_AS = 2;

    /** Whether the two agree, as far as both are known. */
    public boolean mayBe(MrtPeer other) {
        return completedBy(other).equals(other.completedBy(this));
    }

    /** A record with two-octet AS numbers has AS_TRANS in place of a larger one. */
    public MrtPeer completedBy(MrtPeer other) {
        boolean vague = asn == 0 || (asn == AsPath.AS_TRANS && other.asn > 0xffff);
        return new MrtPeer(address, vague ? other.asn : asn, bgpId.isZero() ? other.bgpId : bgpId);
    }

    /** What tells it from other peers with its address. */
    public String speaker() {
        return "AS" + asn + " " + bgpId;
    }

    static IpAddress address(ByteReader in, boolean v6) throws MalformedException {
        return v6 ? IpAddress.readV6(in) : IpAddress.readV4(in);
    }
}
