package io.ribwatch.launcher.stack;

import io.ribwatch.command.Failure;
import io.ribwatch.command.folder.DataFolder;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** Whether a data folder holds a real network or the simulated one. It never holds both. */
public enum DataKind {
    REAL(DataFolder.DEFAULT),
    SIMULATED(".ribwatch-demo");

    private static final String MARKER = "simulated";
    /** What any earlier stack has left, whichever servers it used. */
    private static final List<String> TRACES = List.of("postgres", "kafka", "logs/collector.log");

    private final String defaultFolder;

    DataKind(String defaultFolder) {
        this.defaultFolder = defaultFolder;
    }

    public Path defaultFolder() {
        return Path.of(defaultFolder);
    }

    /** Refuses a folder of the other kind, and marks a new one. The caller holds its lock. */
    public void claim(DataFolder folder) throws IOException {
        Path marker = folder.path().resolve(MARKER);
        if (this == REAL && Files.exists(marker)) {
            throw new Failure("the data folder " + folder.path()
                    + " holds the demo's simulated data; add --demo, or choose another folder with --data");
        }
        if (this == SIMULATED && !Files.exists(marker)) {
            if (TRACES.stream().map(folder.path()::resolve).anyMatch(Files::exists)) {
                throw new Failure("the data folder " + folder.path()
                        + " holds real data, and --demo would add simulated routes to it; choose another with --data");
            }
            DataFolder.write(marker, "This folder holds the simulated data of 'ribwatch up --demo'.", "rw-r--r--");
        }
    }
}
