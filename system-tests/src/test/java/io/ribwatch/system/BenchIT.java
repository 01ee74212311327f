package io.ribwatch.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import java.util.HashMap;
import java.util.Map;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@OwnStack
@Order(8)
@Tag("benchmark")
class BenchIT {
    @Test
    void theBenchmarkRunsEveryMeasureAtATinySize() throws Exception {
        Map<String, String> environment = new HashMap<>(Programs.QUICK_JVMS);
        // Other tests share the cores, and a search that waits for them must not end as partial.
        environment.put("RIBWATCH_API_SEARCH_TIME", "15s");
        String table =
                Programs.run(Programs.ribwatch("bench", "--routes", 2000, "--peers", 2, "--grow-to", 3), environment);

        assertThat(table)
                .contains(
                        "2 peers of 2000",
                        "Re-dump",
                        "quiet peer, during the re-dump",
                        "Disk for a route, after the re-dump",
                        "Changes to existing routes",
                        "BMP message to API",
                        "quiet peer while",
                        "Longest match",
                        "rpki=invalid",
                        "CSV export",
                        "MRT export",
                        "An idle stack",
                        "Hijack to webhook",
                        "Leak of one route to webhook",
                        "Leak of a table of 2000 routes",
                        "export-leak: 1 firing notification,",
                        "Cost of the neighbours' rules",
                        "/routes/diff over flaps that cancel out",
                        "/rpki/invalids?router=rs",
                        "OpenBMP: top prefixes",
                        "200 routers",
                        "Collector alone",
                        "no process died")
                .containsPattern("flaps that cancel out .* 0 items, not partial")
                .containsPattern("/policy .* 5 items, not partial")
                .doesNotContain("failed after");
    }
}
