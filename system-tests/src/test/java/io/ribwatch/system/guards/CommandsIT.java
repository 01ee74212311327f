package io.ribwatch.system.guards;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.nlri;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CommandsIT {
    @Test
    void tailPrintsEventsAsJsonLines(@TempDir Path folder) throws Exception {
        TestStack stack = TestStack.shared();
        List<String> command = Programs.ribwatch("tail", "--data", stack.data);
        try (Scene scene = Scene.of("tailed");
                Daemon tail = Daemon.start(command, Map.of(), folder.resolve("tail.out"))) {
            // It starts at the topic's end, at a moment that it does not announce.
            tail.await(() -> {
                scene.send(PEER, nlri("18cb0071"));
                assertThat(tail.output()).containsPattern("tailed.*\n");
            });
            JsonNode event = Api.json(tail.output()
                    .lines()
                    .filter(line -> line.contains("203.0.113.0/24"))
                    .findFirst()
                    .orElseThrow());
            assertThat(Api.line(
                            event,
                            "connection/router/name",
                            "peer/peer/address",
                            "peer/events/0/announced/routes/0/prefix"))
                    .isEqualTo("tailed 198.51.100.1 203.0.113.0/24");
        }
    }

    @ParameterizedTest
    @CsvSource({
        "127.0.9, frr-10.8dev-upa-3-routers, frr-10.8dev-upa-r1 frr-10.8dev-upa-r2 frr-10.8dev-upa-r3",
        "127.0.10, huawei-vrp8.210-message-type-100, huawei-vrp8.210-message-type-100"
    })
    void aReplayedCaptureGivesTheRoutesOfItsStreams(String network, String capture, String names) throws Exception {
        Path file = Needs.sharedData("pcap/" + capture + ".pcap");
        TestStack stack = TestStack.shared();
        String[] streams = names.split(" ", -1);
        Programs.run(Programs.ribwatch("replay", file, "--to", "127.0.0.1:" + stack.bmpPort, "--from", network + ".1"));
        List<List<String>> replayed = new ArrayList<>();
        List<List<String>> streamed = new ArrayList<>();
        for (int i = 0; i < streams.length; i++) {
            String source = network + "." + (101 + i);
            try (Router router = Router.dial(stack.bmpPort, source)) {
                router.send(Files.readAllBytes(Needs.sharedData("bmp/" + streams[i] + ".bmp")));
            }
            streamed.add(routesAtEnd(stack.api, source));
            replayed.add(routesAtEnd(stack.api, network + "." + (1 + i)));
        }
        assertThat(streamed).anyMatch(routes -> !routes.isEmpty());
        assertThat(replayed).containsExactlyInAnyOrderElementsOf(streamed);
    }

    private static List<String> routesAtEnd(Api api, String source) {
        Wait.until(() -> assertThat(api.fields("/routers", "address", "state")).contains(source + " down"));
        api.awaitNoLag();
        return api.list("/routes?router=" + source).stream()
                .map(route -> ((ObjectNode) route)
                        .remove(List.of("router", "router_id", "peer_id", "since"))
                        .toString())
                .sorted()
                .toList();
    }
}
