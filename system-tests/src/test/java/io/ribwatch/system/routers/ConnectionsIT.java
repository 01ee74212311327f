package io.ribwatch.system.routers;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.nlri;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import org.junit.jupiter.api.Test;

class ConnectionsIT {
    @Test
    void routesWithoutInitiationOrPeerUpCreateTheirRouterAndPeer() throws Exception {
        int port = TestStack.shared().bmpPort;
        try (Scene silent = Scene.on(Router.dial(port, "127.0.3.2"), "127.0.3.2");
                Scene nameless = Scene.on(Router.dial(port, "127.0.3.3"), "127.0.3.3")) {
            nameless.router.send(BmpWriter.frame(BmpMessage.INITIATION, new byte[0]));
            silent.send(PEER, nlri("100a01")).settle(PEER);
            nameless.send(PEER, nlri("100a02")).settle(PEER);

            assertThat(silent.peers("router", "address", "asn", "state"))
                    .containsExactly("127.0.3.2 198.51.100.1 64501 up");
            assertThat(silent.routes("router", "prefix")).containsExactly("127.0.3.2 10.1.0.0/16");
            assertThat(nameless.routes("router", "prefix")).containsExactly("127.0.3.3 10.2.0.0/16");
        }
    }

    @Test
    void routersBehindOneAddressAreToldApartByName() throws Exception {
        try (Scene first = Scene.of("behind-nat-1");
                Scene second = Scene.of("behind-nat-2")) {
            first.send(PEER, nlri("100a01")).settle(PEER);
            second.send(PEER, nlri("100a02")).settle(PEER);

            assertThat(first.routes("prefix", "stale")).containsExactly("10.1.0.0/16 false");
            assertThat(second.routes("prefix", "stale")).containsExactly("10.2.0.0/16 false");
        }
    }

    @Test
    void anOldSocketThatClosesAfterTheNewOneOpenedChangesNothing() throws Exception {
        TestStack stack = TestStack.shared();
        try (Router old = stack.router("half-open")) {
            old.up(PEER).announce(PEER, 64510, "10.1.0.0/16", "10.2.0.0/16").endOfRib(PEER);
            stack.api.awaitTables("half-open", "198.51.100.1 in-pre ipv4-unicast synced 2");
            try (Scene scene = Scene.of("half-open")) {
                scene.router.up(PEER).announce(PEER, 64510, "10.1.0.0/16").endOfRib(PEER);
                stack.api.awaitTables("half-open", "198.51.100.1 in-pre ipv4-unicast synced 1");

                old.down(PEER).socket().shutdownOutput();
                old.awaitClosed();
                scene.settle(PEER).api.awaitNoLag();

                assertThat(stack.api.router("half-open").get("state").asText()).isEqualTo("up");
                assertThat(scene.peers("state")).containsExactly("up");
                assertThat(scene.routes("prefix", "stale")).containsExactly("10.1.0.0/16 false");
            }
        }
    }
}
