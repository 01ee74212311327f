package io.ribwatch.system.upgrade;

import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;

/** The first release, built from the repository's history. Unlike a stored fixture, what it writes never ages. */
final class FirstRelease {
    private static final String COMMIT = "ca4c53b09a4b5a0110bf4dc95613fb0048067fb6";

    private FirstRelease() {}

    /** The command line of its {@code ribwatch}. The build stays in {@code target} for the next run. */
    static synchronized List<String> command() throws IOException, InterruptedException {
        Path tree = Needs.ROOT.resolve("system-tests/target/release-" + COMMIT.substring(0, 7));
        if (!Files.exists(tree)) {
            unpack(tree);
        }
        // The script builds what is missing.
        Programs.run(List.of(tree.resolve("ribwatch").toString(), "--version"), Programs.QUICK_JVMS);
        return List.of(
                Programs.java(),
                "-XX:TieredStopAtLevel=1",
                "-jar",
                tree.resolve("cli/target/ribwatch.jar").toString());
    }

    private static void unpack(Path tree) throws IOException, InterruptedException {
        String git = Needs.program("git");
        String root = Needs.ROOT.toString();
        Needs.that(
                Programs.attempt(List.of(git, "-C", root, "cat-file", "-e", COMMIT))
                                .status()
                        == 0,
                "this copy of the source lacks the released commit " + COMMIT);
        Path draft = Files.createTempDirectory(tree.getParent(), "release");
        Path archive = draft.resolve("source.tar");
        Programs.run(List.of(git, "-C", root, "archive", "--output", archive.toString(), COMMIT));
        Programs.run(List.of("tar", "-xf", archive.toString(), "-C", draft.toString()));
        Files.move(draft, tree, StandardCopyOption.ATOMIC_MOVE);
    }
}
