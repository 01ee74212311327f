package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static io.ribwatch.system.routers.Scene.path;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.List;
import org.junit.jupiter.api.Test;

class TablesIT {
    @Test
    void endOfRibIsRecognisedInEachOfItsForms() throws Exception {
        BmpWriter post = PEER.in(View.IN_POST);
        try (Scene scene = Scene.of("end-of-rib")) {
            for (BmpWriter view : List.of(PEER, post)) {
                scene.router.up(view).announce(view, 64510, "10.1.0.0/16").announce(view, 64510, "2001:db8::/32");
            }
            scene.send(PEER, new UpdateWriter())
                    .send(PEER, new UpdateWriter().unreach(Family.IPV6_UNICAST, new byte[0]))
                    .send(post, new UpdateWriter().reach(Family.IPV6_UNICAST, new byte[0], new byte[0]))
                    .settle(PEER);

            assertThat(scene.tables())
                    .containsExactlyInAnyOrder(
                            "198.51.100.1 in-pre ipv4-unicast synced 1",
                            "198.51.100.1 in-pre ipv6-unicast synced 1",
                            "198.51.100.1 in-post ipv6-unicast synced 1",
                            "198.51.100.1 in-post ipv4-unicast syncing 1");
        }
    }

    @Test
    void unknownWithdrawalsAndRepeatedTablesChangeNothing() throws Exception {
        try (Scene scene = Scene.of("repeats")) {
            scene.router
                    .up(PEER)
                    .announce(PEER, 64510, "10.1.0.0/16", "10.2.0.0/16")
                    .endOfRib(PEER);
            List<String> before = scene.settle(PEER).routes("prefix", "since");

            scene.router
                    .withdraw(PEER, "10.3.0.0/16")
                    .announce(PEER, 64510, "10.2.0.0/16", "10.1.0.0/16")
                    .endOfRib(PEER);
            scene.settle(PEER);

            assertThat(scene.routes("prefix", "since")).hasSize(2).isEqualTo(before);
            assertThat(scene.history("change")).isEmpty();
            assertThat(scene.tables()).containsExactly("198.51.100.1 in-pre ipv4-unicast synced 2");
        }
    }

    @Test
    void aWithdrawalMayCarryThePlaceholderLabelZeroOrTheWholeStack() throws Exception {
        Family labeled = new Family(1, Family.SAFI_LABELED);
        String twoLabels = "40 000640 000c81";
        try (Scene scene = Scene.of("withdrawn-labels")) {
            scene.router.up(PEER);
            for (int i = 1; i <= 4; i++) {
                scene.send(PEER, path().reach(labeled, hex("c0000201"), hex(twoLabels + "0a0" + i)));
            }
            assertThat(scene.settle(PEER).routes("prefix")).hasSize(4);

            for (String withdrawn : List.of("28 800000 0a01", "28 000000 0a02", twoLabels + "0a03")) {
                scene.send(PEER, new UpdateWriter().unreach(labeled, hex(withdrawn)));
            }
            assertThat(scene.settle(PEER).routes("prefix", "labels")).containsExactly("10.4.0.0/16 [100,200]");
        }
    }

    @Test
    void hostBitsAreMasked() throws Exception {
        try (Scene scene = Scene.of("host-bits")) {
            scene.router.up(PEER);
            assertThat(scene.send(PEER, nlri("14 0a01ff")).settle(PEER).routes("prefix"))
                    .containsExactly("10.1.240.0/20");

            scene.send(PEER, new UpdateWriter().unreach(Family.IPV4_UNICAST, hex("14 0a01f3")));
            assertThat(scene.settle(PEER).routes("prefix")).isEmpty();
        }
    }
}
