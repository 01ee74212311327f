package io.ribwatch.alerting.engine;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.CustomRule;
import io.ribwatch.alertfile.RoutingGaps;
import io.ribwatch.alerting.AlertingSettings;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.delivery.DeliveryRows;
import io.ribwatch.alerting.outside.OutsideView;
import io.ribwatch.events.Micros;
import io.ribwatch.store.Sql;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** Tells readers and Prometheus how alerting is doing, and removes what is past its retention. */
@Singleton
final class StatusReport {
    private static final long INTERVAL = Micros.of(Duration.ofSeconds(1));
    private static final long PRUNE_INTERVAL = Micros.of(Duration.ofHours(1));

    private final CurrentFile current;
    private final OutsideView outside;
    private final Duration retention;
    private final AtomicLong firing = new AtomicLong();
    private final AtomicLong failingReceivers = new AtomicLong();
    private long writtenAt;
    private long prunedAt;

    StatusReport(CurrentFile current, OutsideView outside, AlertingSettings settings, MeterRegistry registry) {
        this.outside = outside;
        this.current = current;
        retention = settings.retention();
        registry.gauge("ribwatch.alerting.firing", firing);
        registry.gauge("ribwatch.alerting.receivers.failing", failingReceivers);
        Gauge.builder("ribwatch.alerting.file.refused", () -> current.problem().isPresent() ? 1 : 0)
                .register(registry);
    }

    void writeIfDue(Sql sql, AlertFile file, AlertBook book, List<String> ruleProblems) {
        long now = Micros.now();
        if (Math.abs(now - writtenAt) < INTERVAL) {
            return;
        }
        writtenAt = now;
        List<String> problems = new ArrayList<>();
        current.problem().ifPresent(problems::add);
        RoutingGaps.warning(file).ifPresent(problems::add);
        problems.addAll(outside.problems());
        Map<String, String> failing = new DeliveryRows(sql).failing(file);
        failing.forEach((receiver, error) -> problems.add(
                "Notifications to the receiver " + receiver + " fail: " + error + ". See /api/v1/deliveries."));
        book.fullRules()
                .forEach(rule -> problems.add("The rule " + rule + " has " + AlertBook.MAX_PER_RULE
                        + " alerts. Until some end, critical ones are folded and others are not raised."));
        problems.addAll(ruleProblems);
        JsonArray receivers = new JsonArray();
        file.receivers()
                .forEach(receiver -> receivers.add(new JsonObject()
                        .put("name", receiver.name())
                        .put("type", receiver.type().toString())));
        sql.run(
                """
                UPDATE alerting_state SET alive_at = now(), receivers = $1, problems = $2, custom_rules = $3
                WHERE receivers <> $1 OR problems <> $2 OR custom_rules <> $3 OR (alive_at > now() - interval '5 seconds') IS NOT TRUE
                """,
                receivers,
                problems.toArray(String[]::new),
                file.custom().stream().map(CustomRule::name).toArray(String[]::new));
        firing.set(book.all().stream()
                .filter(alert -> alert.state().equals("firing"))
                .count());
        failingReceivers.set(failing.size());
        if (now - prunedAt >= PRUNE_INTERVAL) {
            prunedAt = now;
            sql.run("DELETE FROM alert WHERE settled AND ends_at < from_micros($1)", now - Micros.of(retention));
            sql.run(
                    "DELETE FROM alert_delivery WHERE state <> 'pending' AND created_at < least(from_micros($1), now() - interval '2 hours')",
                    now - Micros.of(retention));
        }
    }
}
