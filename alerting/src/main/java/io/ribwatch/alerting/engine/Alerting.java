package io.ribwatch.alerting.engine;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.AlertingSettings;
import io.ribwatch.alerting.alerts.AlertBook;
import io.ribwatch.alerting.alerts.AlertRows;
import io.ribwatch.alerting.delivery.DeliveryRows;
import io.ribwatch.alerting.delivery.Outbox;
import io.ribwatch.alerting.delivery.Sender;
import io.ribwatch.alerting.outside.OutsideView;
import io.ribwatch.events.Micros;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Health;
import io.ribwatch.service.Timers;
import io.ribwatch.store.Database;
import io.ribwatch.store.Leader;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.text.ChangingFile;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** In the active instance, runs one evaluator for each version of the alert file. */
@Readiness
@Singleton
final class Alerting implements HealthCheck {
    private final AlertingSettings settings;
    private final Database database;
    private final Cluster cluster;
    private final Sender sender;
    private final CurrentFile current;
    private final StatusReport status;
    private final OutsideView outside;
    private final Leader leader;
    private final Outage outage;
    private volatile boolean stopping;

    Alerting(
            AlertingSettings settings,
            Database database,
            Cluster cluster,
            Sender sender,
            CurrentFile current,
            StatusReport status,
            OutsideView outside,
            MeterRegistry registry) {
        this.settings = settings;
        this.database = database;
        this.cluster = cluster;
        this.sender = sender;
        this.current = current;
        this.status = status;
        this.outside = outside;
        leader = new Leader(database, "alerting", sql -> {
            try {
                lead(sql);
            } finally {
                outside.stop();
            }
        });
        outage = new Outage(
                new Outbox(sender, settings.giveUpAfter()),
                new KafkaShelf(cluster),
                alert -> AlertRows.save(database.autocommit(Duration.ofSeconds(5)), List.of(alert)),
                settings.externalUrl());
        Gauge.builder("ribwatch.alerting.active", () -> leader.isLeading() ? 1 : 0)
                .register(registry);
    }

    void start(@Observes StartupEvent event, Timers timers) {
        timers.repeat("alert-file", Duration.ofSeconds(1), current::reloadIfChanged);
        timers.repeat("database-outage", Duration.ofSeconds(1), this::watchDatabase);
        leader.start();
    }

    void stop(@Observes ShutdownEvent event) throws InterruptedException {
        stopping = true;
        leader.stop(Duration.ofSeconds(3));
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of(
                "alerting",
                current.get() == null
                        ? Optional.of(current.problem().orElse("the alert file is being read"))
                        : database.schemaProblem());
    }

    private void watchDatabase() {
        CurrentFile.Loaded loaded = current.get();
        if (loaded != null) {
            outage.check(loaded.file(), database.schemaProblem(), !leader.isStandby(), Micros.now());
        }
    }

    private void lead(Sql sql) throws InterruptedException {
        sql.script("SET jit = off");
        Outbox outbox = new DeliveryRows(sql).outbox(sender, settings.giveUpAfter());
        while (!stopping) {
            CurrentFile.Loaded loaded = current.get();
            if (loaded == null) {
                status.writeIfDue(sql, AlertFile.defaults(), new AlertBook(List.of()), List.of());
                Thread.sleep(ChangingFile.POLL.toMillis());
                continue;
            }
            outside.follow(loaded.file());
            try (Evaluator evaluator =
                    new Evaluator(sql, loaded, database, cluster, outbox, sender, outside, settings.externalUrl())) {
                while (!stopping && requireNonNull(current.get()).since() == loaded.since()) {
                    evaluator.step();
                    outside.retireIfOff(sql);
                    status.writeIfDue(sql, loaded.file(), evaluator.book(), evaluator.problems());
                }
                if (stopping) {
                    evaluator.finish();
                }
            }
        }
    }
}
