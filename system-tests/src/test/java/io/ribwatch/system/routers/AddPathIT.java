package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static io.ribwatch.system.routers.Scene.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import org.junit.jupiter.api.Test;

class AddPathIT {
    /** 10.1.0.0/16 and 10.2.0.0/16, or with path IDs 10.2.0.0/16 alone: only the negotiation can tell. */
    private static final String AMBIGUOUS = "00 100a01 100a02";

    private static byte[] up(String sent, String received) {
        return PEER.up(BmpWriter.open(64500, hex(sent)), BmpWriter.open(64501, hex(received)), new byte[0]);
    }

    @Test
    void pathIdsAreDecidedForEachFamilyAndDirection() throws Exception {
        try (Scene scene = Scene.of("add-path-one-way")) {
            // The router would receive in both families; the peer sends path IDs for IPv4 only.
            scene.router.send(up("4508 00010101 00020101", "4504 00010102"));
            scene.send(PEER, nlri(AMBIGUOUS))
                    .send(PEER.in(View.OUT_POST), nlri(AMBIGUOUS))
                    .send(PEER, path().reach(Family.IPV6_UNICAST, new byte[16], hex("00 102001 102002")))
                    .settle(PEER);

            assertThat(scene.routes("view", "prefix", "path_id"))
                    .containsExactlyInAnyOrder(
                            "in-pre 10.2.0.0/16 " + 0x100a01,
                            "out-post 0.0.0.0/0 0",
                            "out-post 10.1.0.0/16 0",
                            "out-post 10.2.0.0/16 0",
                            "in-pre ::/0 0",
                            "in-pre 2001::/16 0",
                            "in-pre 2002::/16 0");
        }
    }

    @Test
    void pathIdsThatDefyTheNegotiationAreReadAsSentAndRemembered() throws Exception {
        try (Scene without = Scene.of("add-path-not-sent");
                Scene with = Scene.of("add-path-not-negotiated")) {
            without.router.send(up("4504 00010103", "4504 00010103"));
            without.send(PEER, nlri("18cb0071")).send(PEER, nlri(AMBIGUOUS)).settle(PEER);
            assertThat(without.routes("prefix", "path_id"))
                    .containsExactlyInAnyOrder("203.0.113.0/24 0", "0.0.0.0/0 0", "10.1.0.0/16 0", "10.2.0.0/16 0");

            with.router.up(PEER);
            with.send(PEER, nlri("00000001 18cb0071 00000002 18cb0071"))
                    .send(PEER, nlri(AMBIGUOUS))
                    .settle(PEER);
            assertThat(with.routes("prefix", "path_id"))
                    .containsExactlyInAnyOrder("203.0.113.0/24 1", "203.0.113.0/24 2", "10.2.0.0/16 " + 0x100a01);
        }
    }

    @Test
    void capabilitiesAreReadFromOneParameterAndWithExtendedLengths() throws Exception {
        String capabilities = "0104 00010001 0200 4504 00010103";
        byte[] extended =
                BgpMessage.write(BgpMessage.OPEN, hex("04 fbf5 005a c6336401 ff ff 0011 02 000e" + capabilities));
        try (Scene scene = Scene.of("open-parameters")) {
            scene.router.send(PEER.up(BmpWriter.open(64500, hex(capabilities)), extended, new byte[0]));
            scene.send(PEER, nlri(AMBIGUOUS)).settle(PEER);

            String words = "\"multiprotocol ipv4-unicast\",\"route-refresh\",\"add-path ipv4-unicast both\"]";
            assertThat(scene.peers("session/sent_capabilities", "session/received_capabilities"))
                    .containsExactly("[\"four-octet-as\"," + words + " [" + words);
            assertThat(scene.routes("prefix")).containsExactly("10.2.0.0/16");
        }
    }
}
