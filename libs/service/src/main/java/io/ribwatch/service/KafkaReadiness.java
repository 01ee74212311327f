package io.ribwatch.service;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/**
 * Ready while Kafka answers and the topics exist, which it also tells Prometheus. Deployments turn the check off by this
 * class's name, so that must stay.
 */
@Readiness
@Singleton
record KafkaReadiness(Cluster cluster) implements HealthCheck {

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
