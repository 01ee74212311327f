package io.ribwatch.service;

import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Ready while Kafka answers and the topics exist. */
@Readiness
@Singleton
record KafkaReadiness(Cluster cluster) implements HealthCheck {

    @Override
    public HealthCheckResponse call() {
        return Health.of("kafka", cluster.problem());
    }
}
