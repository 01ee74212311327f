package io.ribwatch.system.crashes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** {@code kill -9} of each part in the middle of a load, against the same load undisturbed. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@OwnStack
@Order(2)
class CrashIT {
    private static final Load LOAD = new Load();
    private static TestStack stack;
    private static Outcome undisturbed;

    private interface Disturbance {
        void during(int slice) throws Exception;
    }

    @BeforeAll
    static void loadUndisturbed() throws Exception {
        stack = TestStack.startEmbedded("crashes", Map.of("RIBWATCH_WRITER_QUIET_TIMEOUT", "1h"));
        undisturbed = run("undisturbed", slice -> {});
        assertThat(undisturbed.rib()).startsWith(LOAD.finalRoutes() + " ");
        assertThat(undisturbed.history()).matches("\\d{5,} \\w+");
    }

    @AfterAll
    static void stop() {
        stack.close();
    }

    @Test
    void theWriterKafkaAndPostgresDieInTurnAndNothingIsLostOrDoubled() throws Exception {
        Map<Integer, String> victims =
                Map.of(1, "rib-writer", 2, "postgres", 4, "kafka", 5, "rib-writer", 6, "postgres");

        Outcome outcome = run("stormy", slice -> {
            if (victims.containsKey(slice)) {
                stack.kill(victims.get(slice));
            }
        });

        assertThat(outcome).isEqualTo(undisturbed);
        Wait.until(() -> assertThat(stack.database().number("SELECT count(*) FROM outbox"))
                .isZero());
        Map<String, Long> published = Outcome.publishedChanges(stack);
        assertThat(published.get("stormy")).isGreaterThan(Load.ROUTES).isEqualTo(published.get("undisturbed"));
    }

    @Test
    void quietPeersOvertakeADump() throws Exception {
        BacklogStory.quietPeersOvertakeADumpAndAreNotAppliedAgain(stack);
    }

    @Test
    void oneOfTwoWritersDies() throws Exception {
        try (Sidecar second = Sidecar.start(stack, "rib-writer", Map.of())) {
            Wait.until(() -> assertThat(second.http().metric("ribwatch_writer_partitions"))
                    .isEqualTo(2));

            Outcome outcome = run("shared", slice -> {
                if (slice == 5) {
                    assertThat(second.http().metric("ribwatch_writer_routes_total"))
                            .isPositive();
                    second.daemon().kill();
                }
            });

            assertThat(outcome).isEqualTo(undisturbed);
        }
    }

    @Test
    void theCollectorDiesAndTheRouterDumpsAgain() throws Exception {
        try (Router router = stack.router("reconnecting")) {
            for (byte[] slice : LOAD.slices.subList(0, 6)) {
                router.send(slice);
            }
            stack.kill("collector");
        }
        // No trial connection: if it overlapped the real one, the collector would close that too, to get a new dump.
        AtomicReference<Router> again = new AtomicReference<>();
        Wait.until(() -> again.set(stack.router("reconnecting")));
        try (Router router = again.get()) {
            router.send(LOAD.finalDump());
            Wait.until(() -> assertThat(Outcome.of(stack, "reconnecting").rib()).isEqualTo(undisturbed.rib()));
            awaitSynced("reconnecting");
        }
    }

    @Test
    void aReconnectWithTheSameTableAddsNoHistoryAndHidesNoRoute() throws Exception {
        try (Router first = stack.router("same").send(LOAD.finalDump())) {
            awaitSynced("same");
            first.socket().shutdownOutput();
            Wait.until(() -> assertThat(stack.api.tables("same")).allMatch(table -> table.contains("stale")));
        }
        try (Router second = stack.router("same")) {
            CompletableFuture<Void> sending = sendInBackground(second, LOAD.finalDump());
            Set<String> seen = new HashSet<>();
            Wait.until(() -> {
                seen.add(Outcome.of(stack, "same").rib());
                assertThat(stack.api.tables("same")).allMatch(table -> table.contains("synced"));
            });
            sending.join();
            assertThat(seen).containsExactly(undisturbed.rib());
            assertThat(stack.api.list("/history?router=same")).isEmpty();
        }
    }

    @Test
    void kafkaStalls() throws Exception {
        StallStory.aCollectorThatCannotPublishBuffersWithinABoundThenClosesSoThatTheRouterDumpsAgain(stack);
    }

    /** Last, since a failure may leave no stack. */
    @Test
    @Order(Integer.MAX_VALUE)
    @Tag("deployment")
    void theLauncherStopsAndDies(@TempDir Path folder) throws Exception {
        LauncherStory.routesSurviveAStopAndAKillOfTheLauncherAndNoProcessStaysBehind(stack, folder);
    }

    /** Each disturbance comes once its slice has begun to reach the database. */
    private static Outcome run(String name, Disturbance disturbance) throws Exception {
        try (Router router = stack.router(name)) {
            for (int slice = 0; slice < Load.SLICES; slice++) {
                long before = slice == 0 ? 0 : LOAD.routesSent.get(slice - 1);
                CompletableFuture<Void> sending = sendInBackground(router, LOAD.slices.get(slice));
                Wait.until(() -> assertThat(routesApplied(name)).isGreaterThan(before));
                disturbance.during(slice);
                sending.join();
            }
            Wait.until(() -> assertThat(routesApplied(name)).isEqualTo(LOAD.routesSent.get(Load.SLICES - 1)));
            awaitSynced(name);
            return Outcome.of(stack, name);
        }
    }

    private static CompletableFuture<Void> sendInBackground(Router router, byte[] bytes) {
        return CompletableFuture.runAsync(() -> {
            try {
                router.send(bytes);
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        });
    }

    private static long routesApplied(String router) {
        return stack.api.list("/peers?router=" + router).stream()
                .map(peer -> peer.get("counters"))
                .mapToLong(counters -> counters.path("announced/ipv4-unicast").asLong()
                        + counters.path("withdrawn/ipv4-unicast").asLong())
                .sum();
    }

    private static void awaitSynced(String router) {
        Wait.until(() -> assertThat(stack.api.tables(router)).hasSize(8).allMatch(table -> table.contains("synced")));
    }
}
