package io.ribwatch.rpkisync.sync;

import io.ribwatch.rpkisync.data.Slurm;
import io.ribwatch.rpkisync.sources.Feed;
import io.ribwatch.wire.text.ChangingFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The SLURM file, as last read without a fault. */
final class SlurmFile {
    private static final Logger LOG = Logger.getLogger(SlurmFile.class);

    private final @Nullable Path path;
    private final @Nullable ChangingFile file;
    private @Nullable Slurm slurm;
    private @Nullable String problem;

    SlurmFile(@Nullable Path path) {
        this.path = path;
        file = path == null ? null : new ChangingFile(path);
        slurm = path == null ? Slurm.none() : null;
    }

    /** Null if there is a file and it has never been good: a set without it would give other verdicts. */
    @Nullable
    Slurm current() {
        try {
            if (file != null) {
                file.readIfChanged(Slurm::read).ifPresent(read -> {
                    slurm = read.content();
                    problem = null;
                });
            }
        } catch (IOException e) {
            problem = "The SLURM file " + path + " cannot be used: " + Feed.describe(e) + ". "
                    + (slurm == null
                            ? "No RPKI data is applied until it is fixed."
                            : "Its last good version stays in force.");
            LOG.warn(problem);
        }
        return slurm;
    }

    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }
}
