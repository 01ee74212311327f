package io.ribwatch.simulator.bench;

import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.command.folder.Trees;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How another release took the same dumps. It is asked through the HTTP API only, since its tables may be any. */
record OtherRelease(@Nullable Timed firstDumps, @Nullable Timed redump) {
    static final OtherRelease NONE = new OtherRelease(null, null);

    /**
     * Runs its stack in a new folder, which stays only after a failure.
     *
     * @param options of {@code up}, which that release must know
     */
    static OtherRelease measure(Path script, Path folder, List<String> options, List<Dump> dumps, Plan plan)
            throws IOException, InterruptedException {
        Timed first;
        Timed again = null;
        try (BenchStack stack = new BenchStack(List.of(script.toString()), DataFolder.create(folder), options);
                Routers routers = new Routers(stack)) {
            stack.awaitVrps();
            first = routers.timedLoad(dumps);
            first.report("The other release: first dumps", null);
            if (plan.has(Part.REDUMP)) {
                routers.disconnect();
                again = routers.timedLoad(dumps);
                again.report("The other release: re-dump", null);
            }
        }
        Trees.delete(folder);
        return new OtherRelease(first, again);
    }
}
