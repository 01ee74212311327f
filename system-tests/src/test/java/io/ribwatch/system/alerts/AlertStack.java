package io.ribwatch.system.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.launcher.stack.Service;
import io.ribwatch.system.rpki.Roas;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;

/** A stack whose rules have no delay, and whose receiver {@code hook} hears of everything at once. */
record AlertStack(TestStack stack, Inbox inbox, Path folder) implements AutoCloseable {
    /** Part of every URL, key and password. */
    static final String SECRET = "c2VjcmV0c2VjcmV0c2VjcmV0";

    static final BmpWriter FIRST = BmpWriter.peer("198.51.100.1", 64501);
    static final BmpWriter SECOND = BmpWriter.peer("198.51.100.2", 64502);
    static final BmpWriter CUSTOMER = BmpWriter.peer("198.51.100.3", 64601);
    static final long OWNER = 64510;
    static final long HIJACKER = 64666;

    private static final String FILE = """
            receivers:
              - {name: hook, type: webhook, url: "%s", secret: "${HOOK_SECRET}"}
              %s
            routing:
              - {group_wait: 0s, group_interval: 0s}
            rules:
              peer-down: {for: 0s}
              router-down: {for: 0s}
              rpki-invalid: {for: 0s}
              prefix-count: {min_routes: 10}
              churn-storm: {min_per_minute: 100}
              %s
            watch:
              - {prefix: 10.1.0.0/16, origins: [64510, 64511]}
              - {prefix: 10.2.0.0/16, origins: 64510, max_length: 20}
              - {prefix: 10.3.0.0/16, origins: 64510, upstreams: 64501}
              - {prefix: 10.4.0.0/16, origins: 64510, min_peers: 2}
              - {prefix: 10.5.0.0/16, origins: 64510, max_length: 24}
              - {prefix: 10.6.0.0/16, origins: 64510}
              - {prefix: 10.7.0.0/16, origins: 64610}
              - {prefix: 10.8.0.0/16, origins: 64510, max_length: 24}
              - {prefix: 10.8.200.0/24, origins: 64666}
              - {prefix: 10.9.0.0/16, origins: 64510}
              - {asn: 64520}
            """;

    static AlertStack start() throws IOException {
        Path folder = Files.createTempDirectory(Needs.ROOT.resolve("system-tests/target"), "alerts");
        Inbox inbox = new Inbox();
        Files.writeString(folder.resolve("alerts.yaml"), FILE.formatted(inbox.url("hook"), "", ""));
        roas().write(folder.resolve("vrps.json"));
        TestStack stack = TestStack.partial(
                "alerts",
                Map.of(
                        "RIBWATCH_ALERTING_FILE",
                        folder.resolve("alerts.yaml").toString(),
                        "RIBWATCH_ALERTING_DELIVERY_TIMEOUT",
                        "10m",
                        "RIBWATCH_RPKI_SOURCES",
                        folder.resolve("vrps.json").toString(),
                        "RIBWATCH_RPKI_ROLES_CUSTOMER",
                        "64601",
                        "RIBWATCH_WRITER_QUIET_TIMEOUT",
                        "1h",
                        "HOOK_SECRET",
                        "whsec_" + SECRET),
                Service.RPKI_SYNC,
                Service.ALERTING);
        return new AlertStack(stack, inbox, folder);
    }

    static Roas roas(String... more) {
        return new Roas(
                Stream.concat(Stream.of("10.5.0.0/16 20 64510", "10.100.0.0/16 24 64510"), Stream.of(more))
                        .toList(),
                Map.of(64610, List.of(64611)));
    }

    /** Adds receivers and one rule's settings to the usual file, and waits until it has been read. */
    void configure(String rule, String... receivers) throws IOException {
        long before = loads();
        write(FILE.formatted(
                inbox.url("hook"),
                Stream.of(receivers).map(receiver -> "- " + receiver).collect(Collectors.joining("\n  ")),
                rule));
        Wait.until(() -> {
            assertThat(loads()).isGreaterThan(before);
            assertThat(stack.database().number("SELECT jsonb_array_length(receivers) FROM alerting_state"))
                    .isEqualTo(receivers.length + 1);
        });
    }

    /** Appends to the usual file, which ends with its watches, and waits until it has been read. */
    void extend(String lines) throws IOException {
        long before = loads();
        write(FILE.formatted(inbox.url("hook"), "", "") + lines);
        Wait.until(() -> assertThat(loads()).isGreaterThan(before));
    }

    void applyNetwork(String file) {
        HttpResponse<String> answer =
                stack.api.send(stack.api.request("/api/v1/network").PUT(HttpRequest.BodyPublishers.ofString(file)));
        assertThat(answer.statusCode()).as(answer.body()).isEqualTo(200);
    }

    private long loads() throws IOException {
        return stack.log("alerting")
                .lines()
                .filter(line -> line.contains("Loaded "))
                .count();
    }

    void write(String text) throws IOException {
        Files.move(
                Files.writeString(folder.resolve("draft.yaml"), text),
                folder.resolve("alerts.yaml"),
                StandardCopyOption.ATOMIC_MOVE);
    }

    /** Every mention of an alert with this label in what {@code hook} has accepted. */
    List<JsonNode> mentions(String label, String value) {
        return inbox.posts("hook").stream()
                .filter(post -> post.status() == 202)
                .flatMap(post -> StreamSupport.stream(post.json().get("alerts").spliterator(), false))
                .filter(alert -> alert.at("/labels/" + label).asText().equals(value))
                .toList();
    }

    /** Waits until just these have been told of the alerts with a label: each as its status, its rule and the label {@code shown}. */
    void awaitTold(String label, String value, String shown, String... expected) {
        Wait.until(() -> assertThat(mentions(label, value).stream()
                        .map(alert -> Api.line(alert, "generatorURL", "status", "labels/alertname", "labels/" + shown))
                        .distinct()
                        .map(line -> line.substring(line.indexOf(' ') + 1)))
                .containsExactlyInAnyOrder(expected));
    }

    String summary(String label, String value) {
        return mentions(label, value).get(0).at("/annotations/summary").asText();
    }

    /** Waits until a query of one number gives another than 0. */
    void awaitRows(String count) {
        Wait.until(() -> assertThat(stack.database().number(count)).as(count).isPositive());
    }

    void awaitEmptyOutbox() {
        Wait.until(
                () -> assertThat(stack.database().column("SELECT receiver FROM alert_delivery WHERE state = 'pending'"))
                        .isEmpty());
    }

    interface Steps {
        void run() throws Exception;
    }

    void whileFrozen(String service, Steps steps) throws Exception {
        long pid = stack.process(service).pid();
        Programs.signal(pid, "STOP");
        try {
            steps.run();
        } finally {
            Programs.signal(pid, "CONT");
        }
    }

    static String[] prefixes(int second, int count) {
        return IntStream.range(0, count)
                .mapToObj(i -> "10." + (second + i / 256) + "." + (i % 256) + ".0/24")
                .toArray(String[]::new);
    }

    @Override
    public void close() {
        stack.close();
        inbox.close();
    }
}
