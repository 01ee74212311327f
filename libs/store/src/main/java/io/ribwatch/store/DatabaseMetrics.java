package io.ribwatch.store;

import static io.quarkus.scheduler.Scheduled.ConcurrentExecution.SKIP;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.quarkus.scheduler.Scheduled;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;

/** Tells Prometheus whether the database can be used. It asks ahead of time, so that no scrape waits for it. */
@Singleton
final class DatabaseMetrics {
    private final Database database;
    private volatile boolean usable;

    DatabaseMetrics(Database database) {
        this.database = database;
    }

    void register(@Observes StartupEvent event, MeterRegistry registry) {
        Gauge.builder("ribwatch.database.up", () -> usable ? 1 : 0).register(registry);
    }

    @Scheduled(every = "5s", concurrentExecution = SKIP)
    void probe() {
        usable = database.schemaProblem().isEmpty();
    }
}
