package io.ribwatch.writer.maintenance;

import io.ribwatch.service.Health;
import io.ribwatch.store.Database;
import jakarta.inject.Singleton;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;

/** Ready while the schema is migrated and the database answers. */
@Readiness
@Singleton
record DatabaseReadiness(Migrations migrations, Database database) implements HealthCheck {

    @Override
    public HealthCheckResponse call() {
        return Health.of("database", migrations.problem().or(database::schemaProblem));
    }
}
