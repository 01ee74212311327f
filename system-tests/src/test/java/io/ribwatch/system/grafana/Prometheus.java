package io.ribwatch.system.grafana;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A real Prometheus that scrapes each service of a stack as a job of its own. */
record Prometheus(Daemon daemon, Api http) implements AutoCloseable {
    static final List<String> JOBS = List.of("collector", "rib-writer", "rpki-sync", "query-api", "alerting");

    static Prometheus start(TestStack stack, String token, Path folder) throws IOException {
        String program = Needs.program("prometheus");
        List<Map<String, Object>> jobs = new ArrayList<>();
        for (String job : JOBS) {
            String target = URI.create(stack.published(job + ".url")).getAuthority();
            jobs.add(Map.of(
                    "job_name",
                    job,
                    "scrape_interval",
                    "2s",
                    "metrics_path",
                    "/q/metrics",
                    "authorization",
                    Map.of("credentials", token),
                    "static_configs",
                    List.of(Map.of("targets", List.of(target)))));
        }
        Path config = Files.writeString(
                folder.resolve("prometheus.yaml"), Api.JSON.writeValueAsString(Map.of("scrape_configs", jobs)));
        Api http = new Api(Programs.freePort());
        List<String> command = List.of(
                program,
                "--config.file=" + config,
                "--storage.tsdb.path=" + folder.resolve("data"),
                "--web.listen-address=127.0.0.1:" + http.port());
        return new Prometheus(Daemon.start(command, Map.of(), folder.resolve("prometheus.log")), http);
    }

    void awaitScrapes() {
        daemon.await(() -> assertThat(series("up == 1")).hasSameSizeAs(JOBS));
    }

    /** The labels of each series in the answer. */
    List<JsonNode> series(String expression) {
        return http.get("/query?query=" + URLEncoder.encode(expression, UTF_8)).findValues("metric");
    }

    List<String> labelValues(String selector, String label) {
        return http.get("/label/" + label + "/values?match%5B%5D=" + URLEncoder.encode(selector, UTF_8))
                .required("data")
                .valueStream()
                .map(JsonNode::asText)
                .toList();
    }

    @Override
    public void close() {
        daemon.close();
    }
}
