package io.ribwatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Assumptions;

/** Real captures that are kept beside the project, not in it. */
public final class SharedData {
    private SharedData() {}

    /** Skips the test if the file is absent, unless RIBWATCH_TEST_NO_SKIPS is set. */
    public static Path file(String name) {
        Path file = Path.of(System.getProperty("ribwatch.root", "."), "..", "shared", "data", name);
        if (System.getenv("RIBWATCH_TEST_NO_SKIPS") == null) {
            Assumptions.assumeTrue(Files.exists(file), file + " is absent");
        }
        assertThat(file).exists();
        return file;
    }
}
