package io.ribwatch.system.storage;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Wait;

/** Runs the Community edition's background jobs now, instead of waiting for their schedule. */
final class Jobs {
    private Jobs() {}

    static boolean exist(TestStack stack) {
        return stack.api.get("/status").at("/database/timescaledb").asText().equals("community");
    }

    static void run(TestStack stack, String procedure) throws Exception {
        if (exist(stack)) {
            for (String job : stack.database()
                    .column("SELECT job_id FROM timescaledb_information.jobs WHERE proc_name = '" + procedure + "'")) {
                stack.database().execute("CALL run_job(" + job + ")");
            }
        }
    }

    static void compressHistory(TestStack stack) throws Exception {
        if (exist(stack)) {
            Wait.until(() -> {
                run(stack, "policy_compression");
                assertThat(stack.database().column("""
                        SELECT is_compressed FROM timescaledb_information.chunks
                        WHERE hypertable_name = 'route_history' AND range_end < now() - interval '2 days'
                        """)).isNotEmpty().containsOnly("t");
            });
        }
    }
}
