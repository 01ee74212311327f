package io.ribwatch.cli.backup;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseOptions;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "backup", description = "Saves the database to a new file, while it is in use.", sortOptions = false)
public final class BackupCommand implements Callable<Integer> {
    @Parameters(paramLabel = "DIR", description = "The folder of the backups.", showDefaultValue = Visibility.NEVER)
    private Path folder = Path.of("");

    @Option(
            names = "--keep-days",
            paramLabel = "N",
            description = "After a success, this database's older backups in DIR are removed.")
    private int keepDays = 14;

    @Mixin
    private DatabaseOptions place = new DatabaseOptions();

    @Mixin
    private Client client = new Client();

    @Override
    public Integer call() throws InterruptedException {
        if (keepDays < 1) {
            throw new Failure("--keep-days must be at least 1");
        }
        try {
            Place.use(place, false, this::backUp);
        } catch (SQLException | IOException e) {
            throw new Failure("the backup to " + folder + " failed", e);
        }
        return 0;
    }

    private void backUp(DatabaseUrl database) throws SQLException, IOException, InterruptedException {
        try (Jdbc sql = database.open()) {
            Backup backup = new Backup(database, sql, client);
            try (BackupFolder backups = new BackupFolder(folder, backup.stem())) {
                Instant now = Instant.now().truncatedTo(ChronoUnit.SECONDS);
                Facts facts = writeDraft(backup, backups, now);
                Path file = backups.publish(now);
                System.out.println("wrote " + file + ": " + facts.size() + ", " + Files.size(file) + " bytes");
                backups.prune(now.minus(Duration.ofDays(keepDays)))
                        .forEach(old -> System.out.println("removed " + old));
            }
        }
    }

    private static Facts writeDraft(Backup backup, BackupFolder backups, Instant now)
            throws SQLException, IOException, InterruptedException {
        Path draft = backups.createDraft();
        Thread onSignal = new Thread(() -> discard(backups), "discard");
        Runtime.getRuntime().addShutdownHook(onSignal);
        try {
            return backup.writeTo(draft, now);
        } finally {
            try {
                Runtime.getRuntime().removeShutdownHook(onSignal);
            } catch (IllegalStateException stopping) {
                // The hook is at work.
            }
        }
    }

    private static void discard(BackupFolder backups) {
        try {
            backups.discardDraft();
        } catch (IOException e) {
            System.err.println("ribwatch: the unfinished backup stays until the next one: " + Failure.describe(e));
        }
    }
}
