package io.ribwatch.writer.maintenance;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.ribpostgres.write.Garbage;
import io.ribwatch.ribpostgres.write.RetainedKind;
import io.ribwatch.ribpostgres.write.Retention;
import io.ribwatch.schema.SchemaLocks;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import io.ribwatch.writer.WriterSettings;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/**
 * Runs retention and garbage collection at intervals, in one writer at a time. It has a thread of its own: the
 * first run follows the migration at once, and a run can take hours, which a shutdown must interrupt.
 */
@Singleton
final class Maintenance {
    private static final Logger LOG = Logger.getLogger(Maintenance.class);
    private static final Duration PATIENCE = Duration.ofHours(12);

    private final Database database;
    private final WriterSettings settings;
    private final List<RetainedKind> kinds;
    private final Counter failures;
    private final ScheduledExecutorService scheduler =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "maintenance"));

    Maintenance(Database database, WriterSettings settings, MeterRegistry registry) {
        this.database = database;
        this.settings = settings;
        WriterSettings.Keep keep = settings.retention();
        kinds = RetainedKind.all(
                keep.history(),
                keep.events(),
                keep.statistics(),
                keep.churnMinute(),
                keep.churnHour(),
                keep.churnDay());
        failures = registry.counter("ribwatch.writer.maintenance.failures");
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A run catches what it throws.
    void start(@Observes StartupEvent event, Migrations migrations) {
        migrations
                .done()
                .thenRun(() -> scheduler.scheduleWithFixedDelay(
                        this::run, 0, settings.maintenanceInterval().toMillis(), TimeUnit.MILLISECONDS));
    }

    void stop(@Observes ShutdownEvent event) {
        scheduler.shutdownNow();
    }

    private void run() {
        try {
            database.withConnection(PATIENCE, this::runIfFree);
        } catch (RuntimeException e) {
            if (!scheduler.isShutdown()) {
                failures.increment();
                LOG.warnf(
                        "Maintenance failed, and runs again in %d seconds: %s",
                        settings.maintenanceInterval().toSeconds(), e.getMessage());
            }
        }
    }

    private boolean runIfFree(Sql sql) {
        return sql.ifLockIsFree(SchemaLocks.MAINTENANCE, () -> {
            new Retention(sql, kinds, settings.retention().imports()).run();
            new Garbage(sql).collectIfDue(settings.garbageInterval());
        });
    }
}
