package io.ribwatch.writer.ingest;

import io.ribwatch.service.Health;
import io.ribwatch.service.Publisher;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** A writer applies nothing unless Kafka both gives it records and takes its changes. */
@Readiness
@Singleton
record IngestReadiness(Publisher publisher) implements HealthCheck {

    @Override
    public HealthCheckResponse call() {
        return Health.of("ingest", publisher.problem());
    }
}
