package io.ribwatch.system.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Client;
import io.ribwatch.testing.Follower;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.net.Socket;
import java.util.List;
import org.junit.jupiter.api.Test;

class StreamIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);

    @Test
    void tellsWhatTheHistoryTells() throws Exception {
        TestStack stack = TestStack.shared();
        try (Follower all = new Follower(stack.api, "router=live");
                Follower dumps = new Follower(stack.api, "router=live&include=dump&prefix=10.1.2.3");
                Follower origin = new Follower(
                        stack.api,
                        "router=live&origin=AS64510&as_path=_64501_&prefix=10.0.0.0/8&match=covered&next_hop=192.0.2.1");
                Router router = stack.router("live")) {
            router.up(PEER).announce(PEER, 64510, "10.1.0.0/16").endOfRib(PEER);
            stack.api.awaitTables("live", "198.51.100.1 in-pre ipv4-unicast synced 1");
            router.announce(PEER, 64511, "10.2.0.0/16")
                    .announce(PEER, 64511, "10.1.0.0/16")
                    .withdraw(PEER, "10.2.0.0/16")
                    .down(PEER);

            all.awaitRoutes("announce 10.2.0.0/16", "update 10.1.0.0/16", "withdraw 10.2.0.0/16");
            dumps.awaitRoutes("dump 10.1.0.0/16", "update 10.1.0.0/16");
            origin.awaitRoutes("update 10.1.0.0/16");
            assertThat(all.of("route").stream()
                            .<JsonNode>map(route -> route.<ObjectNode>deepCopy().without("type"))
                            .toList())
                    .containsExactlyInAnyOrderElementsOf(stack.api.list("/history?router=live"));
            Wait.until(() -> assertThat(all.of("peer"))
                    .map(peer -> peer.get("state").asText())
                    .containsExactly("up", "down"));
            Wait.until(() -> assertThat(all.of("router")).isNotEmpty());
        }
        stack.api.expect(400, "/stream?limit=1");
        stack.api.expect(400, "/stream?include=all");
    }

    @Test
    void aSlowClientIsToldAndHoldsNobodyBack() throws Exception {
        TestStack stack = TestStack.shared();
        String slowDrops = "ribwatch_api_stream_dropped_total{reason=\"slow\"";
        double before = stack.api.metric(slowDrops);
        try (Socket slow =
                        Client.of(stack.api).raw("127.0.0.1", "/api/v1/stream?router=flood&include=dump", "localhost");
                Follower quick = new Follower(stack.api, "router=flood&include=dump&prefix=192.0.2.0/24");
                Router router = stack.router("flood")) {
            router.up(PEER);
            router.announceMany(PEER, 64510, 15000);
            router.announce(PEER, 64510, "192.0.2.0/24");

            quick.awaitRoutes("dump 192.0.2.0/24");
            Wait.until(() -> assertThat(stack.api.metric(slowDrops)).isGreaterThan(before));
            List<String> events = new String(slow.getInputStream().readAllBytes(), UTF_8)
                    .lines()
                    .filter(line -> line.startsWith("data: "))
                    .toList();
            assertThat(events.get(0)).contains("ready");
            assertThat(Api.line(Api.json(events.get(events.size() - 1).substring(6)), "type", "reason"))
                    .isEqualTo("dropped slow");
        }
        Wait.until(() ->
                assertThat(stack.api.metric("ribwatch_api_stream_clients")).isZero());
    }
}
