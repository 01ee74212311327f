package io.ribwatch.system.stack;

import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The release archive, unpacked into a folder whose name has a space. */
public final class Release {
    private static final String NAME = "ribwatch-" + System.getProperty("ribwatch.version");

    private static Path unpacked;

    private Release() {}

    public static synchronized Path folder() throws IOException {
        if (unpacked == null) {
            Path parent = Files.createTempDirectory(
                    Files.createDirectories(Needs.ROOT.resolve("system-tests/target/releases")), "a release");
            Path archive = Needs.ROOT.resolve("release/target/" + NAME + ".tar.gz");
            try {
                Programs.run(List.of("tar", "-xzf", archive.toString(), "-C", parent.toString()));
            } catch (InterruptedException e) {
                Thread.currentThread().interrupt();
                throw new IOException(e);
            }
            unpacked = parent.resolve(NAME);
        }
        return unpacked;
    }
}
