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
final class DatabaseReadiness implements HealthCheck {
    private final Migrations migrations;
    private final Database database;

    DatabaseReadiness(Migrations migrations, Database database) {
        this.migrations = migrations;
        this.database = database;
    }

    @Override
    public HealthCheckResponse call() {
        return Health.of("database", migrations.problem().or(database::schemaProblem));
    }
}
