package io.ribwatch.system.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Needs;
import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/** Runs only where the environment names a server that has TimescaleDB. */
@Tag("timescaledb")
@OwnStack
class ConversionIT {
    @Test
    void aDatabaseThatGainsTimescaleDbKeepsItsData() throws Exception {
        Needs.that(System.getenv("RIBWATCH_TEST_DATABASE_URL") != null, "RIBWATCH_TEST_DATABASE_URL is not set");
        try (TestStack stack = TestStack.start("conversion", Map.of(), "timescaledb.disable_load = on")) {
            assertThat(stack.api.get("/status").at("/database/timescaledb").asText())
                    .isEqualTo("none");
            Story old = new Story(stack, "old", 65010, Duration.ofDays(4));
            Story today = new Story(stack, "today", 65020, Duration.ZERO);

            stack.database().execute("ALTER DATABASE " + stack.database().url().database() + " RESET ALL");
            stack.restart();

            assertThat(stack.api.get("/status").at("/database/timescaledb").asText())
                    .isIn("apache", "community");
            assertThat(
                            stack.database()
                                    .column(
                                            "SELECT hypertable_name FROM timescaledb_information.hypertables WHERE num_chunks > 0"))
                    .contains("route_history", "churn_minute", "peer_event");
            Jobs.compressHistory(stack);
            old.assertIsRemembered();
            today.assertIsRemembered();
            old.assertOpenBmpViewsRemember();
            today.assertOpenBmpViewsRemember();
            new Story(stack, "after", 65030, Duration.ZERO).assertIsRemembered();
        }
    }
}
