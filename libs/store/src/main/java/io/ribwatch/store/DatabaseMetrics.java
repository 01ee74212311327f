package io.ribwatch.store;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import io.ribwatch.service.Timers;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.time.Duration;

/** Tells Prometheus whether the database can be used. It asks ahead of time, so that no scrape waits for it. */
@Singleton
final class DatabaseMetrics {
    private final Database database;
    private volatile boolean usable;

    DatabaseMetrics(Database database) {
        this.database = database;
    }

    void register(@Observes StartupEvent event, MeterRegistry registry, Timers timers) {
        timers.repeat("database-probe", Duration.ofSeconds(5), this::probe);
        Gauge.builder("ribwatch.database.up", () -> usable ? 1 : 0).register(registry);
    }

    private void probe() {
        usable = database.schemaProblem().isEmpty();
    }
}
