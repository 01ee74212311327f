package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FamiliesIT {
    private static final String ISIS = "02 0000000000000000 0100 000a 0203 0006 000000000001";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ipv4-unicast   | 100a01                                | prefix         | 10.1.0.0/16
            ipv6-unicast   | 2020010db8                            | prefix         | 2001:db8::/32
            ipv4-multicast | 100a01                                | prefix         | 10.1.0.0/16
            ipv6-multicast | 2020010db8                            | prefix         | 2001:db8::/32
            ipv4-labeled   | 28 000641 0a01                        | prefix labels  | 10.1.0.0/16 [100]
            ipv6-labeled   | 38 000641 20010db8                    | prefix labels  | 2001:db8::/32 [100]
            ipv4-vpn       | 68 000641 0000fbf500000001 0a01       | rd prefix labels | 64501:1 10.1.0.0/16 [100]
            ipv6-vpn       | 78 000641 0001c00002010002 20010db8   | rd prefix labels | 192.0.2.1:2 2001:db8::/32 [100]
            ipv4-flowspec  | 0a 01100a01 038106 058150             | nlri/text      | destination 10.1.0.0/16 protocol =tcp destination-port =80
            ipv6-flowspec  | 0a 01200020010db8 038111              | nlri/text      | destination 2001:db8::/32 protocol =udp
            evpn           | 0221 0000fbf500000001 00000000000000000000 00000007 30 020000000001 00 000641 | rd nlri/mac | 64501:1 02:00:00:00:00:01
            afi1-safi73    | 60 00000001 00000064 c0000207         | nlri/color nlri/endpoint | 100 192.0.2.7
            rtc            | 00                                    | nlri/text      | default
            ipv4-vpn-flowspec | 0f 0000fbf500000001 01100a01 038106 | rd prefix nlri/text | 64501:1 10.1.0.0/16 destination 10.1.0.0/16 protocol =tcp
            ipv6-mvpn      | 030e 0000fbf500000001 00 00 c0000207  | rd nlri/group nlri/originator | 64501:1 * 192.0.2.7
            link-state     | 0001 0017 02 0000000000000000 0100 000a 0203 0006 000000000001 | nlri/local_node/igp_router_id | 0000.0000.0001
            """)
    void aRouteIsAnnouncedChangedAndWithdrawnWithItsHistory(String name, String bytes, String fields, String values)
            throws Exception {
        Family family = Family.parse(name);
        try (Scene scene = Scene.of("family-" + name)) {
            scene.router.up(PEER).send(PEER.monitor(UpdateWriter.endOfRib(family)));
            for (String med : List.of("00000001", "00000002")) {
                scene.send(PEER, announcement(family, bytes).attribute(AttributeType.MULTI_EXIT_DISC, hex(med)));
            }
            assertThat(scene.settle(PEER).routes(("family med " + fields).split(" ", -1)))
                    .containsExactly(family + " 2 " + values);
            assertThat(scene.api.list("/routes?router=family-" + name + "&family=" + name))
                    .hasSize(1);

            scene.send(PEER, new UpdateWriter().unreach(family, hex(bytes)));
            assertThat(scene.settle(PEER).routes("family")).isEmpty();
            assertThat(scene.history("family", "change", "before/med", "after/med"))
                    .containsExactly(family + " withdraw 2 null", family + " update 1 2", family + " announce null 1");
        }
    }

    private static UpdateWriter announcement(Family family, String bytes) {
        String nextHop = switch (family.safi()) {
            case Family.SAFI_FLOWSPEC, Family.SAFI_VPN_FLOWSPEC -> "";
            case Family.SAFI_VPN -> "0000000000000000 c0000201";
            default -> "c0000201";
        };
        return path().reach(family, hex(nextHop), hex(bytes));
    }

    @Test
    void routesWithoutAPrefixAreAllListedInAnIpv6TableThatIsLongerThanAPage() throws Exception {
        Family mvpn = Family.parse("ipv6-mvpn");
        String routes = IntStream.range(0, 60)
                .mapToObj("030e 0000fbf500000001 00 00 c00002%02x"::formatted)
                .collect(Collectors.joining(" "));
        try (Scene scene = Scene.of("long-mvpn")) {
            scene.router.up(PEER).send(PEER.monitor(UpdateWriter.endOfRib(mvpn)));
            scene.send(PEER, announcement(mvpn, routes)).settle(PEER);

            assertThat(scene.api.list("/routes?router=long-mvpn&family=ipv6-mvpn&limit=4"))
                    .hasSize(60);
            assertThat(scene.api.list("/history?router=long-mvpn&family=ipv6-mvpn&limit=4"))
                    .hasSize(60);
        }
    }

    @Test
    void anAddressOfEitherVersionFindsItsEvpnRoute() throws Exception {
        String start = " 0000fbf500000002 00000000000000000000 00000000 ";
        try (Scene scene = Scene.of("evpn-lookup")) {
            scene.router.up(PEER).send(PEER.monitor(UpdateWriter.endOfRib(Family.EVPN)));
            scene.send(PEER, announcement(Family.EVPN, "0522" + start + "18 c0000200 00000000 000641"))
                    .send(PEER, announcement(Family.EVPN, "053a" + start + "20 20010db8" + "00".repeat(28) + " 000641"))
                    .settle(PEER);

            String routes = "/routes?router=evpn-lookup&prefix=";
            assertThat(scene.api.fields(routes + "192.0.2.7", "family", "prefix"))
                    .containsExactly("evpn 192.0.2.0/24");
            assertThat(scene.api.fields(routes + "2001:db8::7", "family", "prefix"))
                    .containsExactly("evpn 2001:db8::/32");
        }
    }

    @Test
    void eachRouteAndEachOfItsVersionsHasItsOwnSrv6Sid() throws Exception {
        Family vpn = new Family(1, Family.SAFI_VPN);
        byte[] service =
                hex("05 0022 00 01 001e 00 20010db80091" + "00".repeat(10) + "00 0013 00 01 0006 201010001030");
        String second = "68 e00301 0000fbf500000001 0a02";
        try (Scene scene = Scene.of("srv6-sids")) {
            scene.router.up(PEER).send(PEER.monitor(UpdateWriter.endOfRib(vpn)));
            for (String field : List.of("68 e00201 0000fbf500000001 0a01" + second, second.replace("e003", "e004"))) {
                scene.send(PEER, announcement(vpn, field).attribute(AttributeType.PREFIX_SID, service));
            }
            assertThat(scene.settle(PEER).routes("prefix", "srv6_sids/0/sid"))
                    .containsExactly("10.1.0.0/16 2001:db8:91:e002::", "10.2.0.0/16 2001:db8:91:e004::");
            assertThat(scene.history("before/srv6_sids/0/sid", "after/srv6_sids/0/sid"))
                    .contains("2001:db8:91:e003:: 2001:db8:91:e004::");
        }
    }

    @Test
    void vpnAndEvpnRoutesAreFoundByDistinguisherAndRouteTarget() throws Exception {
        Family vpn = new Family(1, Family.SAFI_VPN);
        try (Scene scene = Scene.of("vpn-filters")) {
            scene.router
                    .up(PEER)
                    .send(PEER.monitor(UpdateWriter.endOfRib(vpn)))
                    .send(PEER.monitor(UpdateWriter.endOfRib(Family.EVPN)));
            scene.send(PEER, targeted(announcement(vpn, "68 000641 0000fbf500000001 0a01"), "0002 fbf5 0000000a"))
                    .send(
                            PEER,
                            targeted(
                                    announcement(vpn, "68 000641 0000fbf500000002 0a01"),
                                    "0002 fbf5 00000064 0003 fbf5 0000000a"))
                    .send(
                            PEER,
                            targeted(
                                    announcement(Family.EVPN, "0311 0000fbf500000002 00000000 20 c0000201"),
                                    "0002 fbf5 0000000a"))
                    .settle(PEER);

            for (String list : List.of("/routes?router=vpn-filters&", "/history?router=vpn-filters&")) {
                assertThat(scene.api.fields(list + "rd=64501:2", "family", "rd"))
                        .containsExactlyInAnyOrder("ipv4-vpn 64501:2", "evpn 64501:2");
                assertThat(scene.api.fields(list + "route_target=64501:10", "family", "rd"))
                        .containsExactlyInAnyOrder("ipv4-vpn 64501:1", "evpn 64501:2");
            }
        }
    }

    private static UpdateWriter targeted(UpdateWriter update, String communities) {
        return update.attribute(AttributeType.EXTENDED_COMMUNITIES, hex(communities));
    }

    @Test
    void linkStateNodesLinksAndPrefixesHaveTheirOwnLists() throws Exception {
        try (Scene scene = Scene.of("topology")) {
            scene.router.up(PEER);
            scene.send(PEER, linkState("0001 0017" + ISIS, "0402 0002 7031"))
                    .send(PEER, linkState("0002 0025" + ISIS + "0101 000a 0203 0006 000000000002", "0447 0003 00000a"))
                    .send(PEER, linkState("0003 001e" + ISIS + "0109 0003 100a01", "0486 0008 40000000 00000065"))
                    .settle(PEER);

            assertThat(scene.api.fields("/link-state/nodes?router=topology", "link_state/node_name"))
                    .containsExactly("p1");
            assertThat(scene.api.fields(
                            "/link-state/links?router=topology",
                            "nlri/remote_node/igp_router_id",
                            "link_state/igp_metric"))
                    .containsExactly("0000.0000.0002 10");
            assertThat(scene.api.fields(
                            "/link-state/prefixes?router=topology", "prefix", "link_state/prefix_sids/0/index"))
                    .containsExactly("10.1.0.0/16 101");
        }
    }

    private static UpdateWriter linkState(String object, String attribute) {
        return announcement(Family.LINK_STATE, object).attribute(0x80, 29, hex(attribute));
    }
}
