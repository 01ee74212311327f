package io.ribwatch.writer.maintenance;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.schema.SchemaVersion;
import io.ribwatch.schema.migration.Migration;
import io.ribwatch.schema.session.JdbcSessions;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.sql.SQLException;
import java.time.Duration;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.locks.LockSupport;
import org.flywaydb.core.Flyway;
import org.jboss.logging.Logger;

/** Brings the schema up to date if the login owns it, and else waits until somebody has, as long as it takes. */
@Singleton
public final class Migrations {
    private static final Logger LOG = Logger.getLogger(Migrations.class);
    private static final Duration RETRY = Duration.ofSeconds(1);
    private static final Duration VIEWS_RETRY = Duration.ofSeconds(30);

    private final Migration migration;
    private final CompletableFuture<Void> done = new CompletableFuture<>();
    private volatile String problem = "the schema is being migrated";

    Migrations(Flyway flyway) {
        migration = new Migration(
                flyway.getConfiguration(),
                new JdbcSessions(flyway.getConfiguration().getDataSource()::getConnection, LOG::warn),
                LOG::warn);
    }

    void start(@Observes StartupEvent event) {
        Thread thread = new Thread(this::run, "migrations");
        thread.setDaemon(true);
        thread.start();
    }

    public CompletionStage<Void> done() {
        return done;
    }

    /** Why the schema cannot be used yet, if it cannot. */
    Optional<String> problem() {
        return done.isDone() ? Optional.empty() : Optional.of(problem);
    }

    private void run() {
        while (!done.isDone()) {
            try {
                if (migration.isAllowed()) {
                    migrate();
                } else {
                    check(migration.appliedVersion());
                }
            } catch (SQLException | RuntimeException e) {
                pause("the schema cannot be migrated yet: " + e.getMessage());
            }
        }
    }

    private void migrate() throws SQLException {
        migration.run(OptionalLong.empty());
        boolean installed = migration.tryInstallViews();
        done.complete(null);
        while (!installed) {
            LockSupport.parkNanos(VIEWS_RETRY.toNanos());
            installed = migration.tryInstallViews();
        }
    }

    private void check(int applied) {
        if (applied == SchemaVersion.REQUIRED) {
            done.complete(null);
        } else if (applied > SchemaVersion.REQUIRED) {
            pause("the schema is at version " + applied + ", and this rib-writer knows only " + SchemaVersion.REQUIRED
                    + "; upgrade it");
        } else {
            pause("waiting for 'ribwatch migrate': this login may not migrate, and "
                    + (applied == 0 ? "finds no schema that it may read" : "the schema is at version " + applied)
                    + ", while version " + SchemaVersion.REQUIRED + " is needed");
        }
    }

    private void pause(String cause) {
        if (!cause.equals(problem)) {
            problem = cause;
            LOG.warn(cause);
        }
        LockSupport.parkNanos(RETRY.toNanos());
    }
}
