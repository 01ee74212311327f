package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.PeerHeader;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.net.IpAddress;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.junit.jupiter.api.Test;

class PeersIT {
    private static BmpWriter instance(int type, long distinguisher, String address) {
        return PEER.withKey(new PeerKey(type, new RouteDistinguisher(distinguisher), IpAddress.parse(address)));
    }

    @Test
    void onePeerUpServesEveryView() throws Exception {
        try (Scene scene = Scene.of("views")) {
            scene.router.up(PEER);
            for (View view : List.of(View.IN_PRE, View.IN_POST, View.OUT_PRE, View.OUT_POST)) {
                scene.router.announce(PEER.in(view), 64510 + view.toString().length(), "10.1.0.0/16");
            }
            scene.router.withdraw(PEER.in(View.OUT_PRE), "10.1.0.0/16");
            scene.settle(PEER);

            assertThat(scene.peers("address", "state")).containsExactly("198.51.100.1 up");
            assertThat(scene.routes("view", "origin_asn"))
                    .containsExactlyInAnyOrder("in-pre 64516", "in-post 64517", "out-post 64518");
        }
    }

    @Test
    void aRepeatedPeerUpMergesCapabilitiesFlushesNothingAndIsNoFlap() throws Exception {
        try (Scene scene = Scene.of("repeated-up")) {
            for (int afi = 1; afi <= 2; afi++) {
                byte[] family = hex("0104 000" + afi + "0001");
                scene.router
                        .send(PEER.up(BmpWriter.open(64500, family), BmpWriter.open(64501, family), new byte[0]))
                        .announce(PEER, 64510, "10." + afi + ".0.0/16")
                        .endOfRib(PEER);
            }
            scene.router.up(PEER.in(View.IN_POST)).endOfRib(PEER);
            scene.settle(PEER);

            assertThat(scene.routes("prefix", "stale"))
                    .containsExactlyInAnyOrder("10.1.0.0/16 false", "10.2.0.0/16 false");
            assertThat(scene.peers("session/received_capabilities").get(0)).contains("ipv4-unicast", "ipv6-unicast");
            assertThat(scene.peerEvents("state")).containsExactly("up");
        }
    }

    @Test
    void aPeerUpWithZeroAsAndBgpIdIsTheSamePeer() throws Exception {
        BmpWriter blank = new BmpWriter(new PeerHeader(PEER.header().key(), 0, 0, IpAddress.parse("0.0.0.0"), 0));
        try (Scene scene = Scene.of("zero-as")) {
            scene.router.up(blank).announce(PEER, 64510, "10.1.0.0/16");
            scene.settle(PEER);
            assertThat(scene.peers("asn", "bgp_id", "state")).containsExactly("64501 198.51.100.1 up");

            scene.router.down(blank);
            scene.settle(blank);
            assertThat(scene.peers("asn", "bgp_id", "state")).containsExactly("64501 198.51.100.1 down");
            assertThat(scene.routes("prefix")).isEmpty();
        }
    }

    @Test
    void aPeerDownAppliesWithoutAPeerUpAReasonOrANotification() throws Exception {
        try (Scene scene = Scene.of("odd-downs")) {
            scene.router.down(PEER).down(PEER);
            scene.settle(PEER);
            assertThat(scene.peerEvents("previous_state", "state")).containsExactly("null down");

            for (int reason : new int[] {0, 1, 3}) {
                scene.router.up(PEER).announce(PEER, 64510, "10.1.0.0/16").send(PEER.down(reason, new byte[0]));
                scene.settle(PEER);
                assertThat(scene.peerEvents("previous_state", "state", "detail/reason_code"))
                        .startsWith("up down " + reason);
                assertThat(scene.routes("prefix")).isEmpty();
            }
        }
    }

    @Test
    void locRibInstancesAreToldApartByDistinguisherAndTheirTopFlagMeansFiltered() throws Exception {
        BmpWriter global = PEER.in(View.LOC_RIB);
        BmpWriter filtered =
                instance(PeerKey.LOC_RIB, 0xfbf4_0000_0007L, "0.0.0.0").withFlags(0x80);
        try (Scene scene = Scene.of("loc-ribs")) {
            scene.router
                    .up(global)
                    .up(filtered)
                    .announce(global, 64510, "10.1.0.0/16")
                    .announce(filtered, 64511, "10.1.0.0/16");
            scene.settle(global, filtered);

            assertThat(scene.peers("distinguisher", "address", "session/filtered"))
                    .containsExactlyInAnyOrder("0:0 0.0.0.0 false", "64500:7 0.0.0.0 true");
            assertThat(scene.routes("view", "origin_asn")).containsExactlyInAnyOrder("loc-rib 64510", "loc-rib 64511");
        }
    }

    @Test
    void aPeersDistinguisherIsNotItsRoutes() throws Exception {
        BmpWriter peer = instance(1, 0xfbf4_0000_0007L, "198.51.100.1");
        try (Scene scene = Scene.of("distinguishers")) {
            scene.router.up(peer).announce(peer, 64510, "10.1.0.0/16");
            scene.send(
                            peer,
                            path().reach(
                                            new Family(1, Family.SAFI_VPN),
                                            new byte[12],
                                            hex("68 000641 0000fbf500000009 0a02")))
                    .settle(peer);

            assertThat(scene.peers("distinguisher")).containsExactly("64500:7");
            assertThat(scene.routes("prefix", "rd"))
                    .containsExactlyInAnyOrder("10.1.0.0/16 null", "10.2.0.0/16 64501:9");
            assertThat(scene.api.list("/routes?router=distinguishers&rd=64500:7"))
                    .isEmpty();
        }
    }

    @Test
    void aRoutersOwnTimestampsNeverDateOrOrderItsChanges() throws Exception {
        PeerHeader header = PEER.header();
        Instant start = Instant.now().truncatedTo(ChronoUnit.SECONDS);
        long[] seconds = {start.plus(Duration.ofDays(200)).getEpochSecond(), 86_400, 0};
        try (Scene scene = Scene.of("clocks")) {
            scene.router.up(PEER).endOfRib(PEER);
            for (int i = 0; i < seconds.length; i++) {
                PeerHeader dated =
                        new PeerHeader(header.key(), 0, header.asn(), header.bgpId(), seconds[i] * 1_000_000);
                scene.router.announce(new BmpWriter(dated), 64510 + i, "10.1.0.0/16");
            }
            scene.settle(PEER);

            assertThat(scene.history("after/origin_asn")).containsExactly("64512", "64511", "64510");
            assertThat(scene.history("time"))
                    .map(Instant::parse)
                    .allSatisfy(time -> assertThat(time).isBetween(start, start.plus(Duration.ofDays(1))));
        }
    }

    private static BmpWriter linkLocal(long asn, String bgpId) {
        return BmpWriter.peer("fe80::1", asn).withBgpId(bgpId);
    }

    @Test
    void peersThatPrintAlikeKeepTheirOwnRoutesAndIds() throws Exception {
        List<BmpWriter> peers = List.of(
                linkLocal(64511, "192.0.2.11"),
                linkLocal(64511, "192.0.2.12"),
                instance(1, 0x0000_fbf4_0000_0001L, "198.51.100.1"),
                instance(1, 0x0002_0000_fbf4_0001L, "198.51.100.1"));
        List<String> before;
        try (Scene scene = Scene.of("alike")) {
            for (int i = 0; i < peers.size(); i++) {
                scene.router
                        .up(peers.get(i))
                        .announce(peers.get(i), 65000 + i, "10.1.0.0/16")
                        .endOfRib(peers.get(i));
            }
            scene.settle(peers.toArray(BmpWriter[]::new));
            before = scene.routes("origin_asn", "peer_id", "stale");
            assertThat(before).hasSize(4);
        }
        try (Scene scene = Scene.of("alike")) {
            for (int i = peers.size() - 1; i >= 0; i--) {
                scene.router
                        .up(peers.get(i))
                        .announce(peers.get(i), 65000 + i, "10.1.0.0/16")
                        .endOfRib(peers.get(i));
            }
            scene.router.down(peers.get(0)).down(peers.get(3));

            Wait.until(() -> assertThat(scene.routes("origin_asn", "peer_id", "stale"))
                    .containsExactlyInAnyOrderElementsOf(before.stream()
                            .filter(route -> route.matches("6500[12] .*"))
                            .toList()));
            assertThat(scene.peers("state")).containsExactlyInAnyOrder("up", "up", "down", "down");
            assertThat(scene.history("prefix")).isEmpty();
        }
    }

    @Test
    void aPeerUpOfANewSessionSweepsWhatItsDumpLeavesOut() throws Exception {
        try (Scene scene = Scene.of("new-session")) {
            scene.router
                    .send(PEER.upFrom(40001, 64500))
                    .announce(PEER, 64510, "10.1.0.0/16", "10.2.0.0/16")
                    .endOfRib(PEER);
            scene.router
                    .send(PEER.upFrom(40002, 64500))
                    .announce(PEER, 64510, "10.1.0.0/16")
                    .endOfRib(PEER);

            Wait.until(() -> assertThat(scene.history("change", "prefix")).containsExactly("withdraw 10.2.0.0/16"));
            assertThat(scene.routes("prefix", "stale")).containsExactly("10.1.0.0/16 false");
            assertThat(scene.peers("session/remote_port")).containsExactly("40002");
        }
    }

    @Test
    void aPeerThatIsNotUpCanBeRetiredAndKeepsItsPast() throws Exception {
        try (Scene scene = Scene.of("retired-peer")) {
            scene.router.up(PEER).announce(PEER, 64510, "10.1.0.0/16").endOfRib(PEER);
            scene.settle(PEER);
            Instant before = Instant.now();
            String peer = "/peers/" + scene.peers("id").get(0);
            assertThat(scene.api.send("DELETE", "/api/v1" + peer).statusCode()).isEqualTo(409);

            scene.router.send(PEER.down(1, BgpMessage.write(BgpMessage.NOTIFICATION, hex("0601 000101 00000064"))));
            scene.settle(PEER);
            assertThat(scene.peerEvents("detail/prefix_limit", "detail/prefix_limit_family"))
                    .startsWith("100 ipv4-unicast");
            assertThat(scene.api.send("DELETE", "/api/v1" + peer).statusCode()).isEqualTo(202);

            Wait.until(() ->
                    assertThat(scene.history("change", "cause")).containsExactly("withdraw the peer was retired"));
            assertThat(scene.peers("id")).isEmpty();
            assertThat(scene.api.fields(peer + "/events", "state")).containsExactly("retired", "down", "up");
            assertThat(scene.api.fields("/routes?router=retired-peer&at=" + before, "prefix"))
                    .containsExactly("10.1.0.0/16");
            assertThat(scene.api.send("DELETE", "/api/v1" + peer).statusCode()).isEqualTo(404);

            scene.router.up(PEER);
            Wait.until(
                    () -> assertThat(scene.api.get(peer).get("state").asText()).isEqualTo("up"));
        }
    }
}
