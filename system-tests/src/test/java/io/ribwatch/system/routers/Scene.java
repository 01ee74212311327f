package io.ribwatch.system.routers;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.util.List;

/** One router of the shared stack, and what the API says about it. */
public final class Scene implements AutoCloseable {
    public static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    public static final String NEXT_HOP = "192.0.2.1";

    public final Router router;
    public final Api api;
    private final String name;
    private int markers;

    private Scene(Router router, String name) throws IOException {
        this.router = router;
        this.name = name;
        api = TestStack.shared().api;
    }

    public static Scene of(String name) throws IOException {
        return new Scene(TestStack.shared().router(name), name);
    }

    /** For a connection that the test has opened itself. */
    public static Scene on(Router router, String name) throws IOException {
        return new Scene(router, name);
    }

    public static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
    }

    /** An UPDATE of {@link #PEER} with the mandatory attributes. */
    public static UpdateWriter path() {
        return UpdateWriter.path(64501, 64510);
    }

    /** An UPDATE whose IPv4 NLRI field is these bytes. */
    public static UpdateWriter nlri(String digits) {
        return path().attribute(AttributeType.NEXT_HOP, hex("c0000201")).nlri(hex(digits));
    }

    public Scene send(BmpWriter peer, UpdateWriter update) throws IOException {
        router.send(peer.monitor(update.toBytes()));
        return this;
    }

    /**
     * Waits until all that was sent about these peers has been applied. A peer's messages stay in order, and an empty
     * Route Mirroring message changes only a counter, so one serves as a marker.
     */
    public Scene settle(BmpWriter... peers) throws IOException {
        for (BmpWriter peer : peers) {
            router.send(peer.message(BmpMessage.ROUTE_MIRRORING, new byte[0]));
            markers++;
        }
        Wait.until(() -> assertThat(counter("mirrored")).isEqualTo(markers));
        return this;
    }

    /** The sum over the router's peers. */
    public long counter(String counter) {
        return api.list("/peers?router=" + name).stream()
                .mapToLong(peer -> peer.get("counters").path(counter).asLong())
                .sum();
    }

    public List<String> routes(String... fields) {
        return api.fields("/routes?router=" + name, fields);
    }

    public List<String> history(String... fields) {
        return api.fields("/history?router=" + name, fields);
    }

    public List<String> peers(String... fields) {
        return api.fields("/peers?router=" + name, fields);
    }

    public List<String> tables() {
        return api.tables(name);
    }

    /** The events of the router's only peer, newest first. */
    public List<String> peerEvents(String... fields) {
        return api.fields("/peers/" + api.only("/peers?router=" + name).get("id") + "/events", fields);
    }

    /** Newest first. They travel apart from the routes, so {@link #settle} does not wait for them. */
    public List<JsonNode> deadLetters() {
        return api.list("/dead-letters").stream()
                .filter(letter -> letter.path("router").asText().equals(name))
                .toList();
    }

    public void awaitDeadLetters(String... causesOldestFirst) {
        Wait.until(() -> assertThat(deadLetters()).hasSize(causesOldestFirst.length));
        List<JsonNode> letters = deadLetters();
        for (int i = 0; i < causesOldestFirst.length; i++) {
            assertThat(letters.get(letters.size() - 1 - i).get("cause").asText())
                    .contains(causesOldestFirst[i]);
        }
    }

    @Override
    public void close() throws IOException {
        router.close();
    }
}
