package io.ribwatch.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LauncherIT {
    @Test
    void aPortOrADataFolderInUseGetsOneLine(@TempDir Path folder) throws Exception {
        TestStack running = TestStack.shared();

        Programs.Result port =
                Programs.attempt(Programs.ribwatch("up", "--data", folder, "--bmp-port", running.bmpPort));
        Programs.Result data = Programs.attempt(Programs.ribwatch("up", "--data", running.data));

        assertThat(List.of(port.status(), data.status())).doesNotContain(0);
        assertThat(port.output()).hasLineCount(1).contains(Integer.toString(running.bmpPort), "--bmp-port");
        assertThat(data.output()).hasLineCount(1).contains("already in use");
    }

    @Test
    void everyServiceHasProbesAndMetrics() throws Exception {
        for (String service : List.of("collector", "rib-writer", "rpki-sync", "alerting", "query-api")) {
            Api http = new Api(
                    URI.create(TestStack.shared().published(service + ".url")).getPort());
            assertThat(http.send("GET", "/q/health/live").statusCode()).isEqualTo(200);
            assertThat(http.send("GET", "/q/health/ready").body())
                    .contains("kafka")
                    .doesNotContain("DOWN");
            assertThat(http.metric("jvm_threads_live")).isPositive();
        }
    }
}
