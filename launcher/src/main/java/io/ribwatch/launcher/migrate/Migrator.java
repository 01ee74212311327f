package io.ribwatch.launcher.migrate;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.SchemaVersion;
import io.ribwatch.schema.migration.Migration;
import java.sql.SQLException;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Consumer;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;

/**
 * What {@code ribwatch migrate} does, for every command that needs it.
 *
 * @param report takes each warning, and a line for each step
 * @param freeDisk bytes on the server's disk, if that is known
 */
public record Migrator(DatabaseUrl owner, Consumer<String> report, OptionalLong freeDisk) {
    private static final Duration RETRY = Duration.ofMillis(200);

    /** The classes of SQLSTATE for no connection, no room and a server that starts or stops. */
    private static final String PASSING = "(08|53|57).*";

    public Migrator(DatabaseUrl owner, Consumer<String> report) {
        this(owner, report, OptionalLong.empty());
    }

    /** Returns once the database answers. A wrong login or name fails at once. */
    public void awaitDatabase(Duration patience, Consumer<String> waiting) throws InterruptedException {
        long start = System.nanoTime();
        String last = "";
        while (true) {
            try {
                owner.connect().close();
                return;
            } catch (SQLException e) {
                if (!String.valueOf(e.getSQLState()).matches(PASSING)
                        || System.nanoTime() - start >= patience.toNanos()) {
                    throw owner.unusable(e);
                }
                if (!Failure.describe(e).equals(last)) {
                    last = Failure.describe(e);
                    waiting.accept("waiting for the database: " + last);
                }
            }
            Thread.sleep(RETRY.toMillis());
        }
    }

    /**
     * Migrates, creates the roles, gives them their rights and sets the passwords.
     *
     * @return whether the OpenBMP views are current too, which no service needs
     */
    public boolean run(Passwords passwords) {
        Migration migration = new Migration(Flyway.configure(), owner.sessions(), report);
        try {
            if (!migration.isAllowed()) {
                throw new Failure(owner.user() + " may not migrate " + owner
                        + "; use the login that owns its tables, or for a new database one that may create them");
            }
            int applied = migration.appliedVersion();
            if (applied > SchemaVersion.REQUIRED) {
                throw new Failure("the schema of " + owner + " is at version " + applied
                        + ", and this Ribwatch knows only " + SchemaVersion.REQUIRED + "; use a newer one");
            }
            migration.run(freeDisk);
        } catch (SQLException | FlywayException e) {
            throw new Failure("cannot migrate " + owner, e);
        }
        report.accept("the schema is at version " + SchemaVersion.REQUIRED);
        List<String> roles = passwords.set(owner);
        if (!roles.isEmpty()) {
            report.accept("set the passwords of " + String.join(", ", roles));
        }
        return migration.tryInstallViews();
    }
}
