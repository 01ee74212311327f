package io.ribwatch.writer.maintenance;

import io.ribwatch.service.Health;
import io.ribwatch.writer.store.Database;
import io.ribwatch.writer.store.DatabaseFailure;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.Optional;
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
        return Health.of("database", migrations.problem().or(this::outage));
    }

    private Optional<String> outage() {
        try {
            database.autocommit(Duration.ofSeconds(3)).run("SELECT 1");
            return Optional.empty();
        } catch (DatabaseFailure e) {
            return Optional.of("the database cannot be used: " + e.getMessage());
        }
    }
}
