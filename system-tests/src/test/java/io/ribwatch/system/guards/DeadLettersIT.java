package io.ribwatch.system.guards;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;

class DeadLettersIT {
    private static final byte[] OVERRUN = PEER.monitor(BgpMessage.write(BgpMessage.UPDATE, hex("0000 00ff 4001")));

    @Test
    void aMalformedAttributeOrUpdateCostsOnlyItself() throws Exception {
        try (Scene scene = Scene.of("malformed")) {
            scene.router.up(PEER).announce(PEER, 64510, "10.1.0.0/16", "10.2.0.0/16");
            scene.send(PEER, nlri("100a02").attribute(AttributeType.COMMUNITIES, hex("010203")))
                    .send(PEER, nlri("100a03").attribute(AttributeType.AGGREGATOR, hex("010203")));
            scene.router.send(OVERRUN).announce(PEER, 64510, "10.4.0.0/16");

            // RFC 7606: bad communities withdraw their route, and a bad aggregator is only dropped.
            assertThat(scene.settle(PEER).routes("prefix", "aggregator_asn"))
                    .containsExactlyInAnyOrder("10.1.0.0/16 null", "10.3.0.0/16 null", "10.4.0.0/16 null");
            assertThat(scene.counter("malformed")).isEqualTo(3);
            scene.awaitDeadLetters("COMMUNITIES", "AGGREGATOR", "the UPDATE is skipped");
            assertThat(Api.line(scene.deadLetters().get(0), "router_address", "peer", "raw"))
                    .isEqualTo("127.0.0.1 198.51.100.1 " + HexFormat.of().formatHex(OVERRUN));
        }
    }

    @Test
    void aFloodIsCountedWholeButPublishedInPartAndSilencesNoOtherRouter() throws Exception {
        try (Scene noisy = Scene.of("flooding");
                Scene quiet = Scene.of("beside-the-flood")) {
            for (int i = 0; i < 2000; i++) {
                noisy.router.send(OVERRUN);
            }
            assertThat(noisy.settle(PEER).counter("malformed")).isEqualTo(2000);

            quiet.router.send(OVERRUN);
            quiet.awaitDeadLetters("the UPDATE is skipped");
            assertThat(noisy.deadLetters()).hasSizeBetween(20, 400);
        }
    }

    @Test
    void mirroredUpdatesAreCountedAndNeverApplied() throws Exception {
        try (Scene scene = Scene.of("mirroring")) {
            scene.router.up(PEER).announce(PEER, 64510, "10.1.0.0/16");
            for (UpdateWriter update : List.of(nlri("100a02"), new UpdateWriter().withdraw("10.1.0.0/16"))) {
                scene.router.send(PEER.message(
                        BmpMessage.ROUTE_MIRRORING,
                        new ByteWriter().tlv(0, update.toBytes()).toBytes()));
            }
            Wait.until(() -> assertThat(scene.counter("mirrored")).isEqualTo(2));
            assertThat(scene.routes("prefix")).containsExactly("10.1.0.0/16");
        }
    }
}
