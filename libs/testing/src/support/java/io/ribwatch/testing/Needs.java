package io.ribwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;

/** What a test needs from outside the project. Without it the test skips, or fails where skips are forbidden. */
public final class Needs {
    public static final Path ROOT = Path.of(System.getProperty("ribwatch.root"));

    private Needs() {}

    public static Path sharedData(String name) {
        Path file = ROOT.resolveSibling("shared").resolve("data").resolve(name);
        that(Files.exists(file), file + " is absent");
        return file;
    }

    public static String program(String name) {
        Optional<Path> found = Stream.of((System.getenv("PATH") + ":/usr/sbin:/usr/lib/frr").split(":", -1))
                .map(folder -> Path.of(folder, name))
                .filter(Files::isExecutable)
                .findFirst();
        that(found.isPresent(), "the program " + name + " is not installed");
        return found.orElseThrow().toString();
    }

    public static void that(boolean present, String otherwise) {
        if (System.getenv("RIBWATCH_TEST_NO_SKIPS") != null) {
            assertThat(present).as(otherwise).isTrue();
        }
        Assumptions.assumeTrue(present, otherwise);
    }
}
