package io.ribwatch.system.manual;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.FieldSource;

/** Compares docs/metrics.md and the Prometheus rules with what the services expose. */
class MetricsIT {
    private static final Map<String, List<String>> SERVICES_OF_SECTION = Map.of(
            "Every service", Exposed.SERVICES,
            "Every service but the collector", List.of("rib-writer", "rpki-sync", "alerting", "query-api"),
            "Collector", List.of("collector"),
            "Writer", List.of("rib-writer"),
            "RPKI", List.of("rpki-sync"),
            "Alerting", List.of("alerting"),
            "API", List.of("query-api"));
    private static final Pattern METER = Pattern.compile(
            "(?:counter|gauge|timer|summary|builder|Counters)\\(\\s*(?:\\w+,\\s*)?\"(ribwatch\\.[a-z.]+)\"");
    private static final Pattern SELECTOR = Pattern.compile("\\b((?:ribwatch|http|process|jvm)_\\w+)(\\{[^}]*})?");
    private static final Set<String> TARGET_LABELS = Set.of("job", "instance");

    private static final Map<String, Api> services = new HashMap<>();
    private static TestStack stack;
    private static Sidecar standby;

    /** The shared stack has no receiver, so a standby with one stands in for its alerting. */
    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        stack = TestStack.shared();
        for (String service : Exposed.SERVICES) {
            services.put(
                    service,
                    new Api(URI.create(stack.published(service + ".url")).getPort()));
        }
        Path alerts = Files.writeString(
                folder.resolve("alerts.yaml"),
                "receivers: [{name: unused, type: webhook, url: 'http://127.0.0.1:" + stack.api.port() + "/'}]\n");
        standby = Sidecar.start(
                stack,
                "alerting",
                Map.of("RIBWATCH_ALERTING_FILE", alerts.toString(), "RIBWATCH_KAFKA_RETENTION", "1h"));
        services.put("alerting", standby.http());
        stack.api.get("/whoami"); // The HTTP metrics appear with the first request.
    }

    @AfterAll
    static void stop() {
        if (standby != null) {
            standby.close();
        }
    }

    @ParameterizedTest
    @FieldSource("io.ribwatch.system.manual.Exposed#SERVICES")
    void aServiceHasTheMetricsTypesAndLabelsOfThePage(String service) throws IOException {
        Exposed exposed = Exposed.by(services.get(service));
        List<Page.Row> rows = Page.rows("metrics.md", "Metric").stream()
                .filter(row -> SERVICES_OF_SECTION.get(row.heading()).contains(service))
                .toList();
        assertThat(rows)
                .map(row -> row.value("Metric"))
                .containsExactlyInAnyOrderElementsOf(exposed.types().keySet().stream()
                        .filter(name -> name.startsWith("ribwatch_"))
                        .toList());
        for (Page.Row row : rows) {
            String metric = row.value("Metric");
            assertThat(exposed.types()).containsEntry(metric, row.cell("Type"));
            Map<String, Set<String>> actual = exposed.labelsOf(metric);
            Map<String, List<String>> documented = labels(row);
            assertThat(actual.keySet()).as(metric).isEqualTo(documented.keySet());
            documented.forEach((label, values) -> {
                if (!values.isEmpty()) {
                    assertThat(actual.get(label)).as(metric).containsExactlyInAnyOrderElementsOf(values);
                }
            });
        }
    }

    /** One that appears only on first use would escape the test above. */
    @Test
    void everyMeterInTheCodeIsOnThePage() throws IOException {
        assertThat(Page.rows("metrics.md", "Metric"))
                .map(row -> row.value("Metric")
                        .replaceFirst("_total$|(?<=commits)_seconds(_max)?$", "")
                        .replace('_', '.'))
                .hasSameElementsAs(Sources.matches(METER, Sources.text()));
    }

    @Test
    void theRulesAndTheirCasesUseMetricsAndLabelsThatExist() throws IOException {
        Map<String, Map<String, Set<String>>> samples = new TreeMap<>();
        Exposed.SERVICES.forEach(
                service -> samples.putAll(Exposed.by(services.get(service)).labels()));
        List<String> expressions = new ArrayList<>(Rules.read(Rules.FILE).findValuesAsText("expr"));
        expressions.addAll(Rules.read(Rules.CASES).findValuesAsText("series"));
        List<MatchResult> selectors =
                SELECTOR.matcher(String.join("\n", expressions)).results().toList();
        assertThat(selectors).isNotEmpty();
        for (MatchResult selector : selectors) {
            assertThat(samples.keySet()).contains(selector.group(1));
            Map<String, Set<String>> labels = samples.get(selector.group(1));
            Exposed.LABEL
                    .matcher(selector.group())
                    .results()
                    .filter(label -> !TARGET_LABELS.contains(label.group(1)))
                    .forEach(label -> {
                        assertThat(labels).as(selector.group()).containsKey(label.group(1));
                        if (selector.group().startsWith("ribwatch_")) {
                            assertThat(labels.get(label.group(1)))
                                    .as(selector.group())
                                    .contains(label.group(2).split("\\|", -1));
                        }
                    });
        }
    }

    @Test
    void everyServiceSeesKafkaAndTheDatabase() {
        services.forEach((name, service) -> Wait.until(() -> {
            assertThat(service.metric("ribwatch_kafka_up")).as(name).isOne();
            assertThat(service.metric("ribwatch_database_up")).as(name).isEqualTo(name.equals("collector") ? 0 : 1);
        }));
    }

    @Test
    void theRetentionIsTheTopicsAndNotTheSetting() {
        Wait.until(() -> assertThat(standby.http().metric("ribwatch_kafka_retention_seconds"))
                .isEqualTo(24 * 3600));
    }

    @Test
    void theLagGrowsWhileTheWriterCannotCommit() throws Exception {
        Api writer = services.get("rib-writer");
        stack.api.awaitNoLag();
        try (Connection connection = stack.database().url().connect();
                Statement statement = connection.createStatement()) {
            connection.setAutoCommit(false);
            statement.execute("LOCK writer_partition IN EXCLUSIVE MODE");
            try (Router router = stack.router("metrics-lag")) {
                router.up(BmpWriter.peer("198.51.100.1", 64501));
                Wait.until(() ->
                        assertThat(writer.metric("ribwatch_writer_lag_seconds")).isBetween(1.0, 600.0));
            }
            connection.rollback();
        }
        Wait.until(
                () -> assertThat(writer.metric("ribwatch_writer_lag_seconds")).isZero());
    }

    /** From a cell such as {@code `receiver`; `outcome`: `delivered`, `failed`}. A label without values may have any. */
    private static Map<String, List<String>> labels(Page.Row row) {
        Map<String, List<String>> labels = new TreeMap<>();
        for (String label : row.cell("Labels").split(";", -1)) {
            List<String> words = Page.code(label);
            if (!words.isEmpty()) {
                labels.put(words.get(0), words.subList(1, words.size()));
            }
        }
        return labels;
    }
}
