package io.ribwatch.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@OwnStack
@Order(8)
@Tag("benchmark")
class BenchIT {
    @Test
    void theBenchmarkRunsEveryMeasureAtATinySize() throws Exception {
        String table = Programs.run(
                Programs.ribwatch("bench", "--routes", 2000, "--peers", 2, "--grow-to", 3), Programs.QUICK_JVMS);

        assertThat(table)
                .contains(
                        "Bare upsert",
                        "2 peers of 2000",
                        "Re-dump",
                        "Changes to existing routes",
                        "BMP message to API",
                        "quiet peer",
                        "Longest match",
                        "rpki=invalid",
                        "Hijack to webhook",
                        "Leak of one route to webhook",
                        "Leak of a table of 2000 routes",
                        "export-leak: 1 firing notification,",
                        "Cost of the neighbours' rules",
                        "200 routers",
                        "Collector alone",
                        "no process died");
    }
}
