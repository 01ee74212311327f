package io.ribwatch.wire.nlri;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import org.jspecify.annotations.Nullable;

/** How one family writes a route. */
public interface NlriFormat {
    /**
     * Takes one NLRI, its path ID already read, off {@code in}.
     *
     * @return null for a kind of NLRI that is skipped by its length
     */
    @Nullable
    Nlri read(ByteReader in, long pathId, boolean withdrawn) throws MalformedException;

    /** The format of a family, or null if it is not decoded. */
    static @Nullable NlriFormat of(Family family) {
        if (family.equals(Family.EVPN)) {
            return new EvpnFormat();
        }
        if (family.equals(Family.LINK_STATE)) {
            return new LinkStateFormat();
        }
        if (family.equals(Family.RTC)) {
            return new RtcFormat();
        }
        if (family.afi() != 1 && family.afi() != 2) {
            return null;
        }
        return switch (family.safi()) {
            case Family.SAFI_UNICAST, Family.SAFI_MULTICAST -> new IpFormat(family.isV6(), false, false);
            case Family.SAFI_LABELED -> new IpFormat(family.isV6(), true, false);
            case Family.SAFI_VPN -> new IpFormat(family.isV6(), true, true);
            case Family.SAFI_FLOWSPEC -> new FlowspecFormat(family.isV6(), false);
            case Family.SAFI_VPN_FLOWSPEC -> new FlowspecFormat(family.isV6(), true);
            case Family.SAFI_MVPN -> new MvpnFormat();
            case Family.SAFI_SR_POLICY -> new SrPolicyFormat(family.isV6());
            default -> null;
        };
    }
}
