package io.ribwatch.cli.mrt;

import io.ribwatch.command.Failure;
import io.ribwatch.events.Micros;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which files to import, and in which order. A router's time only moves forward. */
final class ImportPlan {
    private static final long SECOND = 1_000_000;

    /** Consecutive files of a quiet collector can lie this far apart. */
    private static final long USUAL_GAP = Micros.of(Duration.ofMinutes(5));

    /**
     * @param notBefore the time that the router has reached before this file
     * @param warning what the RIB will lack
     */
    record Step(
            MrtFile file,
            long notBefore,
            boolean resumes,
            @Nullable String warning) {}

    private ImportPlan() {}

    /** Leaves out the files that the router has. Fails if any other cannot follow them. */
    static List<Step> of(List<MrtFile> files, List<Ledger.Entry> ledger, String router) {
        Set<String> known = new HashSet<>();
        List<Step> steps = new ArrayList<>();
        long reached = 0;
        for (Ledger.Entry entry : ledger) {
            known.add(entry.digest());
            if (!entry.complete()) {
                MrtFile file = files.stream()
                        .filter(named -> named.digest().equals(entry.digest()))
                        .findFirst()
                        .orElseThrow(
                                () -> new Failure(
                                        "the import of " + entry.name() + " into " + router
                                                + " was interrupted. Name that file again to finish it, or retire the router and start anew"));
                steps.add(new Step(file, reached, true, warning(file, reached)));
            }
            reached = Math.max(reached, entry.last());
        }
        for (MrtFile file : files.stream().sorted(MrtFile.IN_TIME).toList()) {
            if (!known.add(file.digest())) {
                continue;
            } else if (file.last() / SECOND < reached / SECOND) {
                throw new Failure(
                        file.path() + " ends at " + FileClock.text(file.last()) + ", and " + router
                                + " has already reached " + FileClock.text(reached)
                                + ". Nothing was imported. Use another --router, or retire this one and import all of its files in one command");
            }
            steps.add(new Step(file, reached, false, warning(file, reached)));
            reached = Math.max(reached, file.last());
        }
        return steps;
    }

    private static @Nullable String warning(MrtFile file, long reached) {
        if (file.startsWithDump() && file.first() / SECOND >= reached / SECOND) {
            return null;
        } else if (reached == 0) {
            return "no table dump comes before it, so the RIB has only the routes that the updates name";
        } else if (file.first() - reached > USUAL_GAP) {
            return "no file covers " + FileClock.text(reached) + " to " + FileClock.text(file.first())
                    + ", so the RIB lacks what changed then, until a later table dump";
        }
        return null;
    }
}
