package io.ribwatch.collector.server;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.FreePorts;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.ServiceServers;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The running collector of a test, which has guards of its own, and what it publishes. */
record Guarded(Api http, Published published) implements AutoCloseable {
    static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    static final String BALANCER = "127.0.6.1";
    private static final String V2_SIGNATURE = "0d0a0d0a000d0a515549540a";

    interface Action {
        void run() throws Exception;
    }

    /** Waits until it listens. */
    static Guarded running() {
        Api http = ServiceServers.http();
        Wait.until(() ->
                assertThat(http.send("GET", "/q/health/ready").statusCode()).isEqualTo(200));
        return new Guarded(http, new Published());
    }

    /** @param settings by their names under {@code ribwatch.collector} */
    static Map<String, String> overrides(Map<String, ?> settings) {
        Map<String, String> overrides = new HashMap<>();
        settings.forEach((name, value) -> overrides.put("ribwatch.collector." + name, value.toString()));
        try {
            overrides.put("ribwatch.collector.port", Integer.toString(FreePorts.next()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return overrides;
    }

    static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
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
        return Router.dial(Integer.parseInt(ServiceServers.setting("ribwatch.collector.port")), from);
    }

    /** Names the router, and waits until a route of it is published under that address. */
    Router report(Router router, String name, String address) throws IOException {
        return stillReports(router.send(BmpWriter.initiation(name, "")), address);
    }

    /** Waits until one more route of the router is published. */
    Router stillReports(Router router, String address) throws IOException {
        List<String> expected = new ArrayList<>(published.routes(address));
        String prefix = "10." + expected.size() + ".0.0/16";
        expected.add(prefix + " 0");
        router.announce(PEER, 64510, prefix);
        Wait.until(() -> assertThat(published.routes(address)).isEqualTo(expected));
        assertThat(published.from(address)).noneMatch(BmpRecord::hasClosed);
        return router;
    }

    /** Of one guard, or of all for an empty name. */
    double refusals(String guard) {
        return http.metric("ribwatch_collector_refusals_total{guard=\"" + guard);
    }

    void awaitConnections(int count) {
        Wait.until(
                () -> assertThat(http.metric("ribwatch_collector_connections")).isEqualTo(count));
    }

    void awaitLog(String who, String cause) {
        Wait.until(() -> assertThat(ServiceServers.log().lines())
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
        published.close();
    }
}
