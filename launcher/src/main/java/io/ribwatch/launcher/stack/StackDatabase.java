package io.ribwatch.launcher.stack;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.launcher.migrate.Migrator;
import io.ribwatch.launcher.migrate.Passwords;
import io.ribwatch.schema.Login;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A stack's database: who logs in as what, and what must be done before they do. */
public final class StackDatabase {
    /** Recovery after a crash may take long, and a server that cannot start ends the stack by itself. */
    private static final Duration PATIENCE = Duration.ofDays(1);

    private final DatabaseUrl owner;
    private final Function<Login, DatabaseUrl> logins;
    private final FutureTask<Boolean> migration;

    private StackDatabase(DatabaseUrl owner, Function<Login, DatabaseUrl> logins, FutureTask<Boolean> migration) {
        this.owner = owner;
        this.logins = logins;
        this.migration = migration;
    }

    /** Every service logs in as the URL says, so the writer migrates. */
    static StackDatabase withOneLogin(DatabaseUrl owner) {
        return new StackDatabase(owner, login -> owner, new FutureTask<>(() -> true));
    }

    /**
     * @param ownServer the folder of a server that the stack runs itself. Only then may the passwords be set: another server's
     *     roles may serve other databases too
     */
    static StackDatabase withRoles(
            DatabaseUrl owner, Passwords passwords, @Nullable Path ownServer, Consumer<String> progress) {
        return new StackDatabase(owner, login -> passwords.as(login, owner), new FutureTask<>(() -> {
            Migrator migrator = new Migrator(
                    owner,
                    progress,
                    ownServer == null
                            ? OptionalLong.empty()
                            : OptionalLong.of(Files.getFileStore(ownServer).getUsableSpace()));
            migrator.awaitDatabase(PATIENCE, waiting -> {});
            boolean views = migrator.run(ownServer == null ? Passwords.NONE : passwords);
            for (Service service : Service.values()) {
                service.login().map(login -> passwords.as(login, owner)).ifPresent(StackDatabase::check);
            }
            return views;
        }));
    }

    static void check(DatabaseUrl url) {
        try {
            url.connect().close();
        } catch (SQLException e) {
            throw url.unusable(e);
        }
    }

    public DatabaseUrl owner() {
        return owner;
    }

    DatabaseUrl as(Login login) {
        return logins.apply(login);
    }

    /** The first caller starts the migration, on a thread that a stop need not wait for. A task runs only once. */
    void awaitMigration() throws InterruptedException {
        Thread thread = new Thread(migration, "migration");
        thread.setDaemon(true);
        thread.start();
        try {
            migration.get();
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Failure failure ? failure : new IllegalStateException(e);
        }
    }
}
