package io.ribwatch.wire.bmp;

import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;

/**
 * BMP's per-peer header.
 *
 * @param timeMicros the router's own timestamp, which may be zero, uptime or simply wrong
 */
public record PeerHeader(PeerKey key, int flags, long asn, IpAddress bgpId, long timeMicros) {
    static final int IPV6 = 0x80;
    static final int POST_POLICY = 0x40;
    static final int TWO_OCTET_AS = 0x20;
    static final int OUTBOUND = 0x10;

    static PeerHeader read(ByteReader in) throws MalformedException {
        int type = in.u8();
        int flags = in.u8();
        RouteDistinguisher distinguisher = RouteDistinguisher.read(in);
        IpAddress address = readAddress(in, type != PeerKey.LOC_RIB && (flags & IPV6) != 0);
        if (type == PeerKey.LOC_RIB) {
            address = new IpAddress(false, 0, 0);
        }
        return new PeerHeader(
                new PeerKey(type, distinguisher, address),
                flags,
                in.u32(),
                IpAddress.readV4(in),
                in.u32() * 1_000_000 + in.u32());
    }

    /** Reads a 16-byte address field. One that cannot be IPv4 is IPv6, whatever the flag says. */
    static IpAddress readAddress(ByteReader in, boolean flaggedV6) throws MalformedException {
        IpAddress wide = IpAddress.readV6(in);
        boolean v6 = flaggedV6 || wide.high() != 0 || wide.low() >>> 32 != 0;
        return v6 ? wide : new IpAddress(false, wide.low() << 32, 0);
    }

    public View view() {
        if (isLocRib()) {
            return View.LOC_RIB;
        }
        boolean post = (flags & POST_POLICY) != 0;
        if ((flags & OUTBOUND) != 0) {
            return post ? View.OUT_POST : View.OUT_PRE;
        }
        return post ? View.IN_POST : View.IN_PRE;
    }

    public boolean isLocRib() {
        return key.type() == PeerKey.LOC_RIB;
    }

    public boolean twoOctetAs() {
        return !isLocRib() && (flags & TWO_OCTET_AS) != 0;
    }

    /** RFC 9069 gives a Loc-RIB's top flag another meaning: the router reports only part of the table. */
    public boolean filtered() {
        return isLocRib() && (flags & IPV6) != 0;
    }
}
