package io.ribwatch.collector.bgp;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.Open;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.nlri.NlriFormat;
import java.util.List;
import java.util.Set;

/** What the collector offers in answer to a router's OPEN: those of the router's families that it can decode. */
record Offer(List<Family> families) {
    private static final int MULTIPROTOCOL = 1;
    private static final int EXTENDED_NEXT_HOP = 5;
    private static final int EXTENDED_MESSAGE = 6;
    private static final int GRACEFUL_RESTART = 64;
    private static final int ADD_PATH = 69;
    private static final int AFI_IPV4 = 1;
    private static final int AFI_IPV6 = 2;
    private static final Set<Integer> WITH_IPV6_NEXT_HOPS =
            Set.of(Family.SAFI_UNICAST, Family.SAFI_MULTICAST, Family.SAFI_LABELED, Family.SAFI_VPN);
    private static final Set<Integer> WITH_ROUTE_TARGETS =
            Set.of(Family.SAFI_VPN, Family.SAFI_VPN_FLOWSPEC, Family.SAFI_MVPN, Family.EVPN.safi());

    /**
     * With route target constraint (RFC 4684), a router sends only the VPN routes that its peer has asked for. The collector
     * announces nothing, so it would get none, and it leaves that family out where there are such routes to lose.
     */
    static Offer answering(Open router) {
        List<Family> offered = router.families();
        boolean vpns = offered.stream().anyMatch(family -> WITH_ROUTE_TARGETS.contains(family.safi()));
        return new Offer(offered.stream()
                .filter(family -> NlriFormat.of(family) != null && !(vpns && family.equals(Family.RTC)))
                .toList());
    }

    /** All but the four-octet AS. With every family, they still fit the 255 bytes of an OPEN's parameters. */
    byte[] capabilities() {
        ByteWriter all = new ByteWriter();
        ByteWriter addPath = new ByteWriter();
        ByteWriter nextHops = new ByteWriter();
        for (Family family : families) {
            add(all, MULTIPROTOCOL, new ByteWriter().u16(family.afi()).u16(family.safi()));
            addPath.u16(family.afi()).u8(family.safi()).u8(Open.RECEIVE);
            if (family.afi() == AFI_IPV4 && WITH_IPV6_NEXT_HOPS.contains(family.safi())) {
                nextHops.u16(AFI_IPV4).u16(family.safi()).u16(AFI_IPV6);
            }
        }
        add(all, ADD_PATH, addPath);
        add(all, EXTENDED_NEXT_HOP, nextHops);
        // Without families it promises no restart. Many routers send End-of-RIB only to a peer that has it.
        add(all, GRACEFUL_RESTART, new ByteWriter().u16(0));
        return all.u8(EXTENDED_MESSAGE).u8(0).toBytes();
    }

    private static void add(ByteWriter all, int code, ByteWriter value) {
        if (value.size() > 0) {
            all.u8(code).u8(value.size()).bytes(value.toBytes());
        }
    }
}
