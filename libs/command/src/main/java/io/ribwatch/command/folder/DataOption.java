package io.ribwatch.command.folder;

import io.ribwatch.settings.Environment;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How a command is told which running stack it is for. */
public final class DataOption {
    @Option(
            names = "--data",
            paramLabel = "DIR",
            description = "The data folder of a running stack. By default RIBWATCH_DATA, or else .ribwatch.")
    private @Nullable Path path;

    public boolean isGiven() {
        return path != null;
    }

    public DataFolder folder() {
        return new DataFolder(
                path != null
                        ? path
                        : Path.of(Environment.system().value("RIBWATCH_DATA").orElse(DataFolder.DEFAULT)));
    }
}
