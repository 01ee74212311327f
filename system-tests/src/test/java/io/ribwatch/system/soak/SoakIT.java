package io.ribwatch.system.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.soak.Fault.Part;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Parts of a stack are killed, frozen and restarted in rounds, while routers that report to both of its collectors churn. A
 * round ends when all parts are ready and every router has a complete session with each collector.
 *
 * <p>The seed decides the order of the faults and of the churn. How the two interleave is up to the machine.
 */
@OwnStack
@Order(1)
@Tag("soak")
class SoakIT {
    /** The default has each kind of fault of a collector, and faults of Kafka and PostgreSQL, in its first five rounds. */
    private static final long SEED = Long.getLong("ribwatch.test.soak-seed", 3439);

    private static final Duration LENGTH = Duration.ofSeconds(Long.getLong("ribwatch.test.soak-seconds", 120));

    private final Timeline timeline = new Timeline();
    private final Backbone backbone = new Backbone(SEED);
    private Pages pages;
    private TestStack stack;
    private Audit audit;

    @Test
    void noFaultOfItsOwnMakesRibwatchLoseAChangeOrPageFalsely(@TempDir Path folder) throws Exception {
        try (Pages hook = new Pages();
                SoakStack parts = new SoakStack(hook.alertFile(folder));
                backbone) {
            pages = hook;
            stack = parts.stack;
            audit = new Audit(stack, backbone);
            parts.addSecondInstances();
            connect(parts);
            soak(parts);
            settleAndCompare();
        } catch (AssertionError | RuntimeException failure) {
            throw new AssertionError(
                    "With -Dribwatch.test.soak-seed=%d -Dribwatch.test.soak-seconds=%d:%n%s%n%s"
                            .formatted(SEED, LENGTH.toSeconds(), timeline, failure.getMessage()),
                    failure);
        }
    }

    /** Half of the routers use each collector first. */
    private void connect(SoakStack parts) {
        List<Part> collectors = List.of(Part.COLLECTOR, Part.COLLECTOR_2);
        for (int turn = 0; turn < collectors.size(); turn++) {
            for (int n = 0; n < backbone.routers.size(); n++) {
                Part collector = collectors.get((n + turn) % collectors.size());
                backbone.routers.get(n).reportTo(collector.toString(), parts.bmpPort(collector));
            }
            audit.awaitTablesSettled();
            if (turn == 0) {
                backbone.startChurn();
            }
        }
        awaitStandbys(Instant.EPOCH);
    }

    private void soak(SoakStack parts) throws Exception {
        Supplier<List<Fault>> rounds = Fault.rounds(new Random(SEED));
        Instant start = Instant.now();
        for (int round = 0; Instant.now().isBefore(start.plus(LENGTH)); round++) {
            if (Instant.now().isAfter(start.plus(LENGTH.dividedBy(2)))) {
                loseRouterOnce();
            }
            List<Fault> faults = rounds.get();
            boolean customerToo = round % 4 == 0 && backbone.hasCustomers();
            Instant struckAt = Instant.now();
            timeline.note(faults.toString());
            parts.suffer(faults, () -> {
                planted(backbone.hijack());
                if (customerToo) {
                    planted(backbone.loseCustomer());
                }
            });
            boolean reconnected = faults.stream()
                    .anyMatch(
                            fault -> fault.part().isCollector() && fault.kind().endsTheProcess());
            awaitStandbys(reconnected ? struckAt : Instant.EPOCH);
            timeline.recovered(faults, struckAt);
            assertNothingFalseSoFar();
        }
        loseRouterOnce();
    }

    private void planted(String page) {
        timeline.note("planted " + page);
        pages.expect(page);
    }

    /** Its page comes due in the next round. What was recorded of it is judged while it still counts as living. */
    private void loseRouterOnce() throws Exception {
        if (backbone.living().size() == backbone.routers.size()) {
            assertNothingFalseSoFar();
            String name = backbone.loseRouter().name;
            planted("router-down " + name);
            Wait.until(() ->
                    assertThat(stack.api.router(name).get("state").asText()).isEqualTo("down"));
        }
    }

    /** @param after when the standby must have connected, so that it is not one that has ended unnoticed */
    private void awaitStandbys(Instant after) {
        Wait.until(() -> {
            failAtOnceOnAFalseLoss();
            for (ModelRouter router : backbone.living()) {
                assertThat(router.uplinks).allMatch(Uplink::isComplete);
                JsonNode shown = stack.api.router(router.name);
                assertThat(Api.line(shown, "state", "standby/state"))
                        .as("%s", shown)
                        .isEqualTo("up ready");
                assertThat(shown.at("/standby/collector")).isNotEqualTo(shown.get("collector"));
                assertThat(OffsetDateTime.parse(Api.line(shown, "standby/connected_at"))
                                .toInstant())
                        .as("%s", shown)
                        .isAfter(after);
            }
        });
    }

    /** A wait would retry an assertion. */
    private void failAtOnceOnAFalseLoss() throws IOException, SQLException {
        List<String> losses = audit.falseLosses();
        if (!losses.isEmpty()) {
            throw new IllegalStateException("Routers that live were recorded as lost: " + losses);
        }
    }

    private void assertNothingFalseSoFar() {
        Wait.until(this::failAtOnceOnAFalseLoss);
        audit.assertNoConnectionWasCut(timeline);
        pages.assertNoneIsFalse(timeline);
    }

    private void settleAndCompare() throws Exception {
        backbone.finish();
        timeline.note("the churn has ended");
        audit.awaitMarkers();
        audit.awaitTablesSettled();
        Wait.until(() -> assertThat(stack.database().column("SELECT state FROM rib_table"))
                .doesNotContain("syncing"));
        audit.assertRibIsTheModels();
        long changes = audit.assertHistoryIsTheModels();
        audit.assertNoDumpWasAskedFor();
        timeline.note("the RIB and " + changes + " changes are the model's");

        Wait.until(() -> {
            pages.assertNoneIsMissing();
            pages.assertOutagesHaveEnded();
            assertThat(stack.api.list("/alerts?state=pending")).isEmpty();
            assertThat(stack.api.list("/deliveries?state=pending")).isEmpty();
        });
        assertNothingFalseSoFar();
        timeline.note("the pages were " + pages);
    }
}
