package io.ribwatch.simulator.demo;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.net.Ports;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AlertPrinterTest {
    private final List<String> lines = new CopyOnWriteArrayList<>();
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private AlertPrinter printer;

    @BeforeEach
    void listen() throws IOException {
        printer = new AlertPrinter(new Ports().freeOnLoopback(), lines::add);
    }

    @AfterEach
    void close() {
        printer.close();
    }

    @Test
    void anAlertIsPrintedWhenItFiresAndEndsAndNotWhenItsGroupRepeatsIt() throws Exception {
        for (String body : List.of(
                alert("firing", "10:00", "first"),
                alert("firing", "10:00", "first"),
                alert("resolved", "10:00", "first"),
                alert("firing", "10:20", "second"))) {
            assertThat(post(body)).isEqualTo(204);
        }
        assertThat(lines)
                .containsExactly(
                        "ALERT firing peer-down (critical): first",
                        "ALERT resolved peer-down (critical): first",
                        "ALERT firing peer-down (critical): second");
    }

    @Test
    void aSummaryCannotSteerTheTerminal() throws Exception {
        post(alert("firing", "10:00", "a\\u001b[2J\\nb"));
        assertThat(lines).containsExactly("ALERT firing peer-down (critical): a?[2J?b");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "{", "{}"})
    void aBodyWithoutAlertsIsRefused(String body) throws Exception {
        assertThat(post(body)).isEqualTo(400);
        assertThat(lines).isEmpty();
    }

    private static String alert(String status, String start, String summary) {
        return """
                {"alerts": [{"status": "%s", "fingerprint": "1", "startsAt": "2026-01-05T%s:00Z",
                  "labels": {"alertname": "peer-down", "severity": "critical"}, "annotations": {"summary": "%s"}}]}
                """.formatted(status, start, summary);
    }

    private int post(String body) throws Exception {
        return http.send(
                        HttpRequest.newBuilder(printer.url())
                                .POST(HttpRequest.BodyPublishers.ofString(body))
                                .build(),
                        HttpResponse.BodyHandlers.discarding())
                .statusCode();
    }
}
