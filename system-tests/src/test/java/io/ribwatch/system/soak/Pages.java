package io.ribwatch.system.soak;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.alerts.Inbox;
import io.ribwatch.system.soak.Fault.Part;
import io.ribwatch.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The webhook of whoever is on call, and the pages that are due there. */
final class Pages implements AutoCloseable {
    /**
     * Each subject is a group of its own, so that a notification names no alert that was sent before. The churn flaps and storms
     * on purpose.
     */
    private static final String FILE = """
            receivers: [{name: hook, type: webhook, url: "%s"}]
            routing:
              - {group_by: [alertname, router, peer, prefix, origin, cause], group_wait: 0s, group_interval: 0s, repeat_interval: 7d}
            rules:
              peer-down: {for: 15s}
              router-down: {for: 15s}
              peer-flap: {enabled: false}
              churn-storm: {enabled: false}
              pipeline: {writer_lag: 15s, database_away: 5s}
            watch: [{prefix: %s, origins: %d, max_length: 24}]
            """;

    /** By a pipeline alert's cause, the parts whose outage it may tell of. */
    private static final Map<String, Set<Part>> OUTAGES = Map.of(
            "database", Set.of(Part.POSTGRES),
            "writer-lag", Set.of(Part.POSTGRES, Part.KAFKA, Part.RIB_WRITER, Part.RIB_WRITER_2));

    /** Writers may take this long to be at work again once all parts are ready. */
    private static final Duration AFTERMATH = Duration.ofSeconds(30);

    private final Inbox inbox = new Inbox();
    private final List<String> due = new ArrayList<>();

    Pages() throws IOException {}

    Path alertFile(Path folder) throws IOException {
        return Files.writeString(
                folder.resolve("alerts.yaml"), FILE.formatted(inbox.url("hook"), Backbone.WATCHED, Backbone.OWNER));
    }

    void expect(String page) {
        due.add(page);
    }

    void assertNoneIsMissing() {
        assertThat(alerts("firing").stream().map(Pages::name)).containsAll(due);
    }

    void assertOutagesHaveEnded() {
        assertThat(alerts("resolved").stream().map(alert -> alert.get("generatorURL")))
                .containsAll(alerts("firing").stream()
                        .filter(alert -> name(alert).startsWith("pipeline"))
                        .map(alert -> alert.get("generatorURL"))
                        .toList());
    }

    /** So far each page is due or tells truly of an outage, and none has come twice. */
    void assertNoneIsFalse(Timeline timeline) {
        List<JsonNode> pages = alerts("firing");
        assertThat(pages.stream().map(alert -> name(alert) + " " + alert.get("generatorURL")))
                .doesNotHaveDuplicates();
        List<JsonNode> others = pages.stream()
                .filter(alert -> !tellsOfAnOutage(alert, timeline))
                .toList();
        assertThat(others.stream().map(Pages::name))
                .as("the pages %s", others)
                .doesNotHaveDuplicates()
                .isSubsetOf(due);
    }

    private static boolean tellsOfAnOutage(JsonNode alert, Timeline timeline) {
        Set<Part> parts = OUTAGES.getOrDefault(Api.line(alert, "labels/cause"), Set.of());
        return timeline.explains(
                Instant.parse(alert.get("startsAt").asText()), AFTERMATH, fault -> parts.contains(fault.part()));
    }

    /** A retry has the same {@code webhook-id}, and is the same notification. */
    private List<JsonNode> alerts(String status) {
        Set<String> ids = new HashSet<>();
        return inbox.posts("hook").stream()
                .filter(post -> ids.add(post.id()))
                .flatMap(post -> post.json().get("alerts").valueStream())
                .filter(alert -> alert.get("status").asText().equals(status))
                .toList();
    }

    private static String name(JsonNode alert) {
        JsonNode labels = alert.get("labels");
        return switch (labels.get("alertname").asText()) {
            case "wrong-origin" -> Api.line(labels, "alertname", "prefix", "origin");
            case "peer-down" -> Api.line(labels, "alertname", "router", "peer");
            case "router-down" -> Api.line(labels, "alertname", "router");
            default -> Api.line(labels, "alertname", "router", "cause");
        };
    }

    @Override
    public String toString() {
        return alerts("firing").stream().map(Pages::name).toList().toString();
    }

    @Override
    public void close() {
        inbox.close();
    }
}
