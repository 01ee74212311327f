package io.ribwatch.service;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.quarkus.runtime.StartupEvent;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.HealthCheckResponseBuilder;
import org.eclipse.microprofile.health.Readiness;

/**
 * Tells the probe and Prometheus whether Kafka can be used. It never fails the probe: an outage hits all instances at
 * once, and most still have work to do. A service that cannot work says so in a check of its own. Deployments may turn
 * this one off by the class's name, so that must stay.
 */
@Readiness
@Singleton
record KafkaReadiness(Cluster cluster, Publisher publisher) implements HealthCheck {

    @Override
    public HealthCheckResponse call() {
        Optional<String> problem = publisher.problem();
        HealthCheckResponseBuilder answer =
                HealthCheckResponse.named("kafka").up().withData("usable", problem.isEmpty());
        problem.ifPresent(cause -> answer.withData("cause", cause));
        return answer.build();
    }

    void register(@Observes StartupEvent event, MeterRegistry registry) {
        Gauge.builder("ribwatch.kafka.up", () -> publisher.problem().isEmpty() ? 1 : 0)
                .register(registry);
        Gauge.builder("ribwatch.kafka.retention.seconds", cluster::retentionSeconds)
                .register(registry);
        FunctionCounter.builder("ribwatch.kafka.producers.replaced", publisher, Publisher::replacedProducers)
                .register(registry);
    }
}
