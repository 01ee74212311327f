package io.ribwatch.system.upgrade;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.testing.Needs;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SortedSet;
import org.junit.jupiter.api.Test;

/** Nothing that a release offered is removed, renamed, renumbered or retyped. */
class CompatibilityTest {
    private static final Path MODULE = Needs.ROOT.resolve("system-tests");

    @Test
    void thisVersionKeepsEveryPromiseOfTheRelease() throws Exception {
        SortedSet<String> present = Promises.ofThisVersion();
        // A release copies this file over the one below.
        Files.write(MODULE.resolve("target/promises.txt"), present);
        List<String> released = Files.readAllLines(MODULE.resolve("src/test/resources/released/promises.txt"));

        assertThat(released.stream().map(line -> line.split(" ", 2)[0]).distinct())
                .containsExactly("api", "command", "event", "metric", "schema", "setting");
        assertThat(released.stream().filter(line -> !present.contains(line)))
                .as("what the release had and this version lacks; see docs/upgrades.md")
                .isEmpty();
    }
}
