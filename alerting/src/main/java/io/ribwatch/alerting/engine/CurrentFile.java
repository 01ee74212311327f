package io.ribwatch.alerting.engine;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.AlertingSettings;
import io.ribwatch.alerting.delivery.Sender;
import io.ribwatch.events.Micros;
import io.ribwatch.wire.text.ChangingFile;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** The alert file as last read without a fault. */
@Singleton
final class CurrentFile {
    private static final Logger LOG = Logger.getLogger(CurrentFile.class);

    /** @param since when it was read, in microseconds */
    record Loaded(AlertFile file, long since) {}

    private final Sender sender;
    private final @Nullable Path path;
    private final @Nullable ChangingFile source;
    private volatile @Nullable Loaded loaded;
    private volatile @Nullable String problem;

    CurrentFile(AlertingSettings settings, Sender sender) {
        this.sender = sender;
        path = settings.file().orElse(null);
        source = path == null ? null : new ChangingFile(path);
        loaded = path == null ? new Loaded(AlertFile.defaults(), Micros.now()) : null;
    }

    /** Null until there has been a good one: other rules than the file's would resolve its alerts. */
    @Nullable
    Loaded get() {
        return loaded;
    }

    Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    synchronized void reloadIfChanged() {
        try {
            if (source != null) {
                source.readIfChanged(bytes -> AlertFile.read(bytes, System.getenv()))
                        .ifPresent(read -> {
                            read.content().receivers().forEach(sender::expect);
                            loaded = new Loaded(read.content(), Micros.now());
                            problem = null;
                            LOG.infof(
                                    "Loaded %s: %d receivers, %d watched",
                                    path,
                                    read.content().receivers().size(),
                                    read.content().watch().size());
                        });
            }
        } catch (IOException e) {
            problem = "The alert file is refused: " + path + ": " + e.getMessage()
                    + (String.valueOf(e.getMessage()).endsWith("?") ? " " : ". ")
                    + (loaded == null
                            ? "No rule is evaluated until it is fixed."
                            : "The rules from before stay in force.");
            LOG.error(problem);
        }
    }
}
