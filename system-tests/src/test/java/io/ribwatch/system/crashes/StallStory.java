package io.ribwatch.system.crashes;

import static io.ribwatch.system.routers.Scene.PEER;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import java.net.SocketException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Kafka stops answering. */
final class StallStory {
    private static final String REFUSALS = "ribwatch_collector_refusals_total{guard=";

    private StallStory() {}

    static void aCollectorThatCannotPublishBuffersWithinABoundThenClosesSoThatTheRouterDumpsAgain(TestStack stack)
            throws Exception {
        Map<String, String> settings = Map.of("RIBWATCH_COLLECTOR_BUFFER", "64K", "RIBWATCH_COLLECTOR_MAX_STALL", "2s");
        try (Sidecar collector = Sidecar.start(stack, "collector", settings)) {
            try (Router router = Router.connect(collector.bmpPort(), "stalled")) {
                router.up(PEER).announce(PEER, 64510, "192.0.2.0/24").endOfRib(PEER);
                stack.api.awaitTables("stalled", "198.51.100.1 in-pre ipv4-unicast synced 1");

                long kafka = stack.process("kafka").pid();
                Programs.signal(kafka, "STOP");
                try {
                    sendUntilClosed(router);
                    assertThat(collector.http().metric(REFUSALS + "\"stall\"")).isEqualTo(1);
                    fillTheBuffer(collector);
                } finally {
                    Programs.signal(kafka, "CONT");
                }
            }
            Wait.until(() ->
                    assertThat(stack.api.fields("/routers", "name", "state")).contains("stalled down"));
            assertThat(stack.api.router("stalled").get("reason").asText()).contains("max-stall");
            assertThat(stack.api.fields("/routes?router=stalled&prefix=192.0.2.0/24", "stale"))
                    .containsExactly("true");

            Wait.until(() -> assertThat(collector.http().metric("ribwatch_collector_buffered_bytes"))
                    .isZero());
            try (Router router = Router.connect(collector.bmpPort(), "stalled")) {
                router.up(PEER).announce(PEER, 64510, "203.0.113.0/24").endOfRib(PEER);
                Wait.until(() -> assertThat(stack.api.fields("/routes?router=stalled", "prefix", "stale"))
                        .containsExactly("203.0.113.0/24 false"));
            }
        }
    }

    /** Routers keep connecting until the collector takes no more. */
    private static void fillTheBuffer(Sidecar collector) {
        Wait.until(() -> {
            try (Router another = Router.connect(collector.bmpPort(), "persistent")) {
                sendUntilClosed(another);
            }
            assertThat(collector.http().metric(REFUSALS + "\"kafka_unavailable\""))
                    .isPositive();
        });
        assertThat(collector.http().metric("ribwatch_collector_buffered_bytes")).isLessThan(2 << 20);
    }

    /** A write fails only on a socket that is closed altogether, so a half-close would never end this. */
    private static void sendUntilClosed(Router router) {
        String[] prefixes =
                IntStream.range(0, 256).mapToObj(i -> "10.0." + i + ".0/24").toArray(String[]::new);
        byte[] message = Router.announcement(PEER, 64510, prefixes);
        CompletableFuture<Void> sending = CompletableFuture.runAsync(() -> assertThatThrownBy(() -> {
                    for (long sent = 0; sent < 256 << 20; sent += message.length) {
                        router.send(message);
                    }
                })
                .isInstanceOf(SocketException.class));
        Wait.until(() -> assertThat(sending.isDone()).isTrue());
        sending.join();
    }
}
