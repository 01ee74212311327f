package io.ribwatch.api.database;

import io.ribwatch.service.Health;
import io.smallrye.health.api.AsyncHealthCheck;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Ready while the database answers and has the schema. */
@Readiness
@Singleton
record DatabaseReadiness(Database database) implements AsyncHealthCheck {

    @Override
    public Uni<HealthCheckResponse> call() {
        return database.problem().map(problem -> Health.of("database", problem));
    }
}
