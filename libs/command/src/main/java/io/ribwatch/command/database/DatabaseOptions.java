package io.ribwatch.command.database;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.DataOption;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How a command is told where the database is. An option counts before the environment, and a URL before a folder. */
public final class DatabaseOptions {
    @Mixin
    private DataOption data = new DataOption();

    @Option(
            names = "--database-url",
            paramLabel = "URL",
            description = "The database, in place of a stack's. By default RIBWATCH_DATABASE_URL.")
    private @Nullable DatabaseUrl database;

    public DataOption data() {
        return data;
    }

    public DatabaseUrl url() throws IOException {
        Optional<DatabaseUrl> named = named();
        return named.isPresent() ? named.get() : DatabaseUrl.parse(data.folder().published(DataFolder.DATABASE_URL));
    }

    /** The data folder, unless a URL names the database. */
    public Optional<Path> folder() {
        return named().isPresent()
                ? Optional.empty()
                : Optional.of(data.folder().path());
    }

    private Optional<DatabaseUrl> named() {
        return database == null && !data.isGiven() ? DatabaseUrl.fromEnvironment() : Optional.ofNullable(database);
    }
}
