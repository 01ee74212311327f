package io.ribwatch.cli.backup;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseOptions;
import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Help.Visibility;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(
        name = "restore",
        description = "Fills an empty database or a new data folder from a backup.",
        sortOptions = false)
public final class RestoreCommand implements Callable<Integer> {
    @Parameters(paramLabel = "FILE", description = "Written by 'ribwatch backup'.", showDefaultValue = Visibility.NEVER)
    private Path file = Path.of("");

    @Mixin
    private DatabaseOptions place = new DatabaseOptions();

    @Mixin
    private Client client = new Client();

    @Override
    public Integer call() throws IOException, InterruptedException {
        Facts facts = BackupFile.check(file);
        Restore restore = new Restore(file, facts, client.find("pg_restore", facts.client()));
        try {
            Place.use(place, true, database -> {
                try (Jdbc sql = database.open()) {
                    restore.prepare(sql);
                }
                System.out.println("restoring the backup of " + facts.takenAt() + " into " + database);
                try (Jdbc sql = database.open()) {
                    String owner = restore.run(sql);
                    System.out.println("restored and verified " + facts.size());
                    System.out.println(place.folder()
                            .map(folder -> "Start it with: ribwatch up --data " + folder)
                            .orElse("Run 'ribwatch migrate' as " + owner
                                    + " to give the roles their rights, then start the services."));
                }
            });
        } catch (SQLException | IOException e) {
            throw new Failure("nothing was restored", e);
        }
        return 0;
    }
}
