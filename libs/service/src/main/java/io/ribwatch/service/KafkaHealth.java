package io.ribwatch.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Tells the probes and Prometheus what this service knows of Kafka. It is ready while Kafka answers and the topics exist. */
@Readiness
@Singleton
record KafkaHealth(Cluster cluster) implements HealthCheck {

    @Override
    public HealthCheckResponse call() {
        return Health.of("kafka", cluster.problem());
    }

    void register(@Observes StartupEvent event, MeterRegistry registry) {
        Gauge.builder("ribwatch.kafka.up", () -> cluster.problem().isEmpty() ? 1 : 0)
                .register(registry);
        Gauge.builder("ribwatch.kafka.retention.seconds", cluster::retentionSeconds)
                .register(registry);
    }
}
