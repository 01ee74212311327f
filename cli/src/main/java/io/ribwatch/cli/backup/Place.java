package io.ribwatch.cli.backup;

import io.ribwatch.command.Failure;
import io.ribwatch.command.database.DatabaseOptions;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.net.Ports;
import io.ribwatch.launcher.postgres.EmbeddedPostgres;
import io.ribwatch.launcher.process.Supervisor;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.Optional;
import java.util.concurrent.ExecutionException;

/** Reaches the database that the options name. In a data folder where no stack runs, it runs the embedded server alone. */
final class Place {
    interface Work {
        void run(DatabaseUrl database) throws SQLException, IOException, InterruptedException;
    }

    private Place() {}

    /** @param create whether a folder that has no embedded database gets one */
    static void use(DatabaseOptions options, boolean create, Work work)
            throws SQLException, IOException, InterruptedException {
        Optional<Path> path =
                options.folder().filter(folder -> create || Files.exists(folder.resolve("postgres/data")));
        if (path.isEmpty()) {
            work.run(options.url());
            return;
        }
        DataFolder folder = DataFolder.create(path.get());
        FileChannel lock;
        try {
            lock = folder.lock();
        } catch (Failure running) {
            work.run(options.url());
            return;
        }
        try (lock) {
            withEmbedded(folder, work);
        }
    }

    private static void withEmbedded(DataFolder folder, Work work)
            throws SQLException, IOException, InterruptedException {
        EmbeddedPostgres postgres = new EmbeddedPostgres(folder, new Ports().freeOnLoopback());
        DatabaseUrl database = postgres.url();
        Supervisor supervisor = new Supervisor(postgres, folder, System.out::println);
        supervisor.start();
        try {
            supervisor.firstReady().get();
            work.run(database);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof Failure failure ? failure : new IllegalStateException(e);
        } finally {
            supervisor.stop();
        }
    }
}
