package io.ribwatch.system.upgrade;

import io.ribwatch.testing.Router;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.util.List;

/** A peer with routes of every family in two views, each of which has been changed, withdrawn and announced again. */
final class EveryFamily {
    static final BmpWriter PEER = BmpWriter.peer("198.51.100.9", 64509);

    private static final String ISIS = "02 0000000000000000 0100 000a 0203 0006 00000000000";

    /** @param linkState the value of the BGP-LS attribute */
    private record Route(String family, String nlri, String linkState) {
        Route(String family, String nlri) {
            this(family, nlri, "");
        }
    }

    private static final List<Route> ROUTES = List.of(
            new Route("ipv4-unicast", "00000001 10ac10"),
            new Route("ipv4-unicast", "00000002 10ac10"),
            new Route("ipv6-unicast", "2020010db8"),
            new Route("ipv4-multicast", "100a01"),
            new Route("ipv6-multicast", "2020010db8"),
            new Route("ipv4-labeled", "28 000641 0a01"),
            new Route("ipv6-labeled", "38 000641 20010db8"),
            new Route("ipv4-vpn", "68 000641 0000fbf500000001 0a01"),
            new Route("ipv6-vpn", "78 000641 0001c00002010002 20010db8"),
            new Route("ipv4-flowspec", "0a 01100a01 038106 058150"),
            new Route("ipv6-flowspec", "0a 01200020010db8 038111"),
            new Route("evpn", "0221 0000fbf500000001 00000000000000000000 00000007 30 020000000001 00 000641"),
            new Route("link-state", "0001 0017" + ISIS + "1", "0402 0002 7031"),
            new Route("link-state", "0001 0017" + ISIS + "2", "0402 0002 7032"),
            new Route("link-state", "0002 0025" + ISIS + "1 0101 000a 0203 0006 000000000002", "0447 0003 00000a"),
            new Route("link-state", "0003 001e" + ISIS + "1 0109 0003 100a01", "0483 0004 00000014"));

    private static final Route WITHDRAWN_IN_FIRST_DUMP = new Route("ipv4-vpn", "68 000641 0000fbf500000002 0a02");

    private EveryFamily() {}

    static void dumpAndChange(Router router) throws IOException {
        byte[] addPathForIpv4 = hex("4504 00010103");
        router.send(PEER.up(
                BmpWriter.open(Router.LOCAL_ASN, addPathForIpv4),
                BmpWriter.open(PEER.header().asn(), addPathForIpv4),
                new byte[0]));
        router.send(PEER.message(BmpMessage.STATISTICS, hex("00000001 0000 0004 00000005")));
        for (BmpWriter view : List.of(PEER, PEER.in(View.OUT_POST))) {
            router.send(announcement(view, WITHDRAWN_IN_FIRST_DUMP, 1)).send(withdrawal(view, WITHDRAWN_IN_FIRST_DUMP));
            for (Route route : ROUTES) {
                router.send(announcement(view, route, 1));
            }
            for (String family : ROUTES.stream().map(Route::family).distinct().toList()) {
                router.send(view.monitor(UpdateWriter.endOfRib(Family.parse(family))));
            }
            for (Route route : ROUTES) {
                router.send(announcement(view, route, 2))
                        .send(withdrawal(view, route))
                        .send(announcement(view, route, 3));
            }
        }
    }

    private static byte[] announcement(BmpWriter view, Route route, int med) {
        Family family = Family.parse(route.family);
        String nextHop = switch (family.safi()) {
            case Family.SAFI_FLOWSPEC -> "";
            case Family.SAFI_VPN -> "0000000000000000 c0000201";
            default -> "c0000201";
        };
        UpdateWriter update = UpdateWriter.path(PEER.header().asn(), 64510)
                .attribute(
                        AttributeType.MULTI_EXIT_DISC, new ByteWriter().u32(med).toBytes())
                .attribute(AttributeType.LOCAL_PREF, hex("000000c8"))
                .attribute(AttributeType.ATOMIC_AGGREGATE, new byte[0])
                .attribute(AttributeType.AGGREGATOR, hex("0000fbfe c0000207"))
                .attribute(AttributeType.COMMUNITIES, hex("fbf40064 ffffff01"))
                .attribute(AttributeType.ORIGINATOR_ID, hex("c0000208"))
                .attribute(AttributeType.CLUSTER_LIST, hex("c0000209 c000020a"))
                .attribute(AttributeType.EXTENDED_COMMUNITIES, hex("0002 fbf5 0000000a"))
                .attribute(AttributeType.LARGE_COMMUNITIES, hex("0000fbf4 00000001 00000002"))
                .attribute(0xc0, 250, hex("c0ffee"))
                .reach(family, hex(nextHop), hex(route.nlri));
        if (!route.linkState.isEmpty()) {
            update.attribute(AttributeType.LINK_STATE, hex(route.linkState));
        }
        return view.monitor(update.toBytes());
    }

    private static byte[] withdrawal(BmpWriter view, Route route) {
        return view.monitor(new UpdateWriter()
                .unreach(Family.parse(route.family), hex(route.nlri))
                .toBytes());
    }

    private static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
    }
}
