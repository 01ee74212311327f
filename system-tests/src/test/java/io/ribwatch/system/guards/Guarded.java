package io.ribwatch.system.guards;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.hex;
import static io.ribwatch.system.routers.Scene.nlri;
import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** A collector with guards of its own, beside the shared stack. */
record Guarded(Sidecar sidecar) implements AutoCloseable {
    static final String BALANCER = "127.0.6.1";
    private static final String V2_SIGNATURE = "0d0a0d0a000d0a515549540a";

    interface Action {
        void run() throws Exception;
    }

    /** @param settings by their names under {@code ribwatch.collector} */
    static Guarded start(Map<String, ?> settings) throws IOException {
        return new Guarded(Sidecar.start(TestStack.shared(), "collector", environment(settings)));
    }

    static Map<String, String> environment(Map<String, ?> settings) {
        Map<String, String> environment = new HashMap<>();
        settings.forEach((name, value) -> environment.put(
                "RIBWATCH_COLLECTOR_" + name.toUpperCase(Locale.ROOT).replace('-', '_'), value.toString()));
        return environment;
    }

    static byte[] proxyV1(String client) {
        String rest = client.contains(":") ? "TCP6 " + client + " ::1" : "TCP4 " + client + " 127.0.0.1";
        return ("PROXY " + rest + " 40000 5000\r\n").getBytes(US_ASCII);
    }

    /** With one TLV, as cloud balancers add. */
    static byte[] proxyV2(String client) {
        byte[] address = IpAddress.parse(client).toBytes();
        return new ByteWriter()
                .hex(V2_SIGNATURE + "21")
                .u8(address.length == 4 ? 0x11 : 0x21)
                .u16(2 * address.length + 9)
                .bytes(address)
                .bytes(new byte[address.length])
                .hex("9c40 1388 ea 0002 0102")
                .toBytes();
    }

    static byte[] proxyLocal() {
        return hex(V2_SIGNATURE + "20 00 0000");
    }

    Router dial(String from) throws IOException {
        return Router.dial(sidecar.bmpPort(), from);
    }

    /** Names the router and waits until a route of it is served. */
    static Scene report(Router router, String name) throws IOException {
        Scene scene = Scene.on(router.send(BmpWriter.initiation(name, "")), name);
        assertThat(scene.send(PEER, nlri("100a01")).settle(PEER).routes("prefix"))
                .containsExactly("10.1.0.0/16");
        return scene;
    }

    /** Of one guard, or of all for an empty name. */
    double refusals(String guard) {
        return sidecar.http().metric("ribwatch_collector_refusals_total{guard=\"" + guard);
    }

    void awaitConnections(int count) {
        Wait.until(() -> assertThat(sidecar.http().metric("ribwatch_collector_connections"))
                .isEqualTo(count));
    }

    void awaitLog(String who, String cause) {
        Wait.until(() -> assertThat(sidecar.daemon().output().lines())
                .anyMatch(line -> line.contains("Refused the BMP connection from " + who) && line.contains(cause)));
    }

    /** The action must end in exactly one refusal, by this guard, which is logged. */
    void expectRefusal(String guard, String who, String cause, Action action) throws Exception {
        double all = refusals("");
        double own = refusals(guard);
        action.run();
        awaitLog(who, cause);
        assertThat(refusals(guard)).isEqualTo(own + 1);
        assertThat(refusals("")).isEqualTo(all + 1);
    }

    /** Sends the bytes, and returns when the collector has closed the connection. */
    void sendInVain(String from, byte[] bytes) throws IOException {
        try (Router router = dial(from)) {
            router.send(bytes).awaitClosed();
        }
    }

    @Override
    public void close() {
        sidecar.close();
    }
}
