package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static io.ribwatch.system.routers.Scene.path;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import org.junit.jupiter.api.Test;

class MessagesIT {
    private static byte[] version4(int tlvType, UpdateWriter update) {
        byte[] bytes = update.toBytes();
        byte[] message = PEER.monitor(new ByteWriter()
                .u16(tlvType)
                .u16(bytes.length)
                .u16(0)
                .bytes(bytes)
                .toBytes());
        message[0] = 4;
        return message;
    }

    @Test
    void whatIsUnknownIsSkippedAndCountedAndTheConnectionKept() throws Exception {
        String multicastRoute = "0311 0000fbf500000001 00000000 20 c0000201";
        try (Scene scene = Scene.of("unknowns")) {
            scene.router
                    .up(PEER)
                    .send(BmpWriter.frame(100, hex("010203")))
                    .send(PEER.message(BmpMessage.STATISTICS, hex("00000002 7000 0003 010203 0000 0004 00000005")))
                    .send(PEER.monitor(new ByteWriter()
                            .bytes(nlri("100a01").toBytes())
                            .tlv(9, hex("0102"))
                            .toBytes()));
            scene.send(PEER, path().reach(new Family(1, 200), hex("c0000201"), hex("0102")))
                    .send(PEER, path().reach(Family.EVPN, hex("c0000201"), hex("6302 0102" + multicastRoute)))
                    .settle(PEER);

            assertThat(scene.routes("family")).containsExactlyInAnyOrder("ipv4-unicast", "evpn");
            assertThat(scene.peers("not_decoded")).containsExactly("[\"afi1-safi200\",\"evpn\"]");
            assertThat(scene.counter("skipped_statistics")).isEqualTo(1);
            assertThat(scene.counter("malformed")).isZero();
            assertThat(scene.api
                            .only("/peers/" + scene.peers("id").get(0) + "/statistics")
                            .get("counters"))
                    .map(JsonNode::asInt)
                    .containsExactly(5);
            Wait.until(() -> assertThat(Api.line(scene.api.router("unknowns"), "state", "messages/type100"))
                    .isEqualTo("up 1"));
        }
    }

    @Test
    void nulAndBytesThatAreNotUtf8AreReplaced() throws Exception {
        byte[] text = hex("61 00 62 ff 63");
        String replaced = "a\ufffdb\ufffdc";
        byte[] shutdown = BgpMessage.write(
                BgpMessage.NOTIFICATION,
                new ByteWriter().hex("0602 05").bytes(text).toBytes());
        try (Scene scene = Scene.on(Router.dial(TestStack.shared().bmpPort, "127.0.3.1"), "127.0.3.1")) {
            scene.router
                    .send(BmpWriter.frame(
                            BmpMessage.INITIATION,
                            new ByteWriter().tlv(1, text).tlv(2, text).toBytes()))
                    .up(PEER)
                    .send(PEER.down(3, shutdown));
            Wait.until(() -> assertThat(scene.api.fields("/routers", "name", "description"))
                    .contains(replaced + " " + replaced));

            assertThat(scene.settle(PEER).peerEvents("detail/shutdown_message")).startsWith(replaced);
        }
    }

    @Test
    void version4IsReadFromTlv4AndAnyOtherLayoutIsNamed() throws Exception {
        try (Scene scene = Scene.of("version-4")) {
            scene.router.up(PEER).send(version4(7, nlri("100a01"))).send(version4(4, nlri("100a02")));

            assertThat(scene.settle(PEER).routes("prefix")).containsExactly("10.2.0.0/16");
            scene.awaitDeadLetters("another draft's layout: the UPDATE is in TLV 7");
        }
    }
}
