package io.ribwatch.system.history;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** What happens when nothing happens. States pass quickly here, so tests read them from the events. */
@OwnStack
class TimeoutsIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final BmpWriter OTHER = BmpWriter.peer("198.51.100.2", 64502);
    private static final String TABLE = "198.51.100.1 in-pre ipv4-unicast ";
    private static TestStack stack;
    private static Api api;

    @BeforeAll
    static void startAnImpatientStack() throws IOException {
        stack = TestStack.partial(
                "timeouts",
                Map.of(
                        "RIBWATCH_WRITER_QUIET_TIMEOUT", "3s",
                        "RIBWATCH_WRITER_HEARTBEAT_TIMEOUT", "5s",
                        "RIBWATCH_WRITER_STALE_EXPIRY", "15s"));
        api = stack.api;
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void withoutEndOfRibCalmEndsTheDumpAndAPeerThatDidNotReturnIsDown() throws Exception {
        try (Router first = stack.router("calm")) {
            first.up(PEER)
                    .announce(PEER, 64510, "10.0.1.0/24", "10.0.2.0/24")
                    .up(OTHER)
                    .announce(OTHER, 64510, "10.0.3.0/24");
            api.awaitTables("calm", TABLE + "synced 2", "198.51.100.2 in-pre ipv4-unicast synced 1");
        }
        try (Router second = stack.router("calm")) {
            second.up(PEER).announce(PEER, 64510, "10.0.1.0/24");
            api.awaitTables("calm", TABLE + "synced 1", "198.51.100.2 in-pre ipv4-unicast down 0");
            assertThat(api.only("/peers?router=calm&state=down")
                            .get("last_down")
                            .asText())
                    .contains("did not report");
            assertThat(api.fields("/history?router=calm&peer=198.51.100.1", "change", "prefix"))
                    .containsExactly("withdraw 10.0.2.0/24");
        }
    }

    @Test
    void aFrozenCollectorsRoutersComeBackWithItAndADeadOnesRoutesExpire() throws Exception {
        try (Sidecar collector = Sidecar.start(stack, "collector", Map.of());
                Router router = Router.connect(collector.bmpPort(), "orphan")) {
            router.up(PEER).announce(PEER, 64510, "10.0.1.0/24").endOfRib(PEER);
            api.awaitTables("orphan", TABLE + "synced 1");

            Programs.signal(collector.daemon().pid(), "STOP");
            api.awaitTables("orphan", TABLE + "stale 1");
            Wait.until(() ->
                    assertThat(api.router("orphan").get("reason").asText()).contains("fell silent"));
            Programs.signal(collector.daemon().pid(), "CONT");
            api.awaitTables("orphan", TABLE + "synced 1");
            assertThat(api.list("/history?router=orphan")).isEmpty();

            collector.daemon().kill();
            Instant afterDeath = Instant.now().plusMillis(1);
            api.awaitTables("orphan", TABLE + "down 0");
            assertThat(api.router("orphan").get("state").asText()).isEqualTo("down");
            assertThat(api.fields("/routes?router=orphan&at=" + afterDeath, "stale"))
                    .containsExactly("true");
            Wait.until(() -> assertThat(api.fields("/history?router=orphan", "change", "cause"))
                    .containsExactly("withdraw stale for too long"));
        }
    }
}
