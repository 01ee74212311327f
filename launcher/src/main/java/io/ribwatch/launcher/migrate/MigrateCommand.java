package io.ribwatch.launcher.migrate;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.OptionalLong;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "migrate",
        description = "Brings the schema up to date, and gives each service's role its rights. Run it as the owner.",
        sortOptions = false)
public final class MigrateCommand implements Callable<Integer> {
    @Mixin
    private DatabaseOptions database = new DatabaseOptions();

    @Option(
            names = "--passwords",
            paramLabel = "DIR",
            description = "Sets each login's password from the file of its name, such as DIR/ribwatch_writer.")
    private @Nullable Path folder;

    @Option(names = "--wait", paramLabel = "SECONDS", description = "How long to wait for the database.")
    private int waitSeconds = 600;

    @Option(
            names = "--free-disk",
            paramLabel = "GB",
            description = "What the server's disk has free. An upgrade that needs more is refused before it begins.")
    private @Nullable Double freeGigabytes;

    @Override
    public Integer call() throws IOException, InterruptedException {
        Passwords passwords = folder == null ? Passwords.NONE : Passwords.read(folder);
        Migrator migrator = new Migrator(
                database.url(),
                System.out::println,
                freeGigabytes == null ? OptionalLong.empty() : OptionalLong.of((long) (freeGigabytes * (1L << 30))));
        migrator.awaitDatabase(Duration.ofSeconds(waitSeconds), System.out::println);
        if (!migrator.run(passwords)) {
            throw new Failure("the services can run, but the OpenBMP views are not current; run this again");
        }
        return 0;
    }
}
