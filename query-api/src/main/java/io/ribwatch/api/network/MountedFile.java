package io.ribwatch.api.network;

import io.quarkus.runtime.StartupEvent;
import io.ribwatch.api.ApiSettings;
import io.ribwatch.api.http.ProblemException;
import io.ribwatch.network.NetworkFile;
import io.ribwatch.service.Health;
import io.ribwatch.service.Timers;
import io.ribwatch.wire.text.ChangingFile;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.Default;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.eclipse.microprofile.health.HealthCheck;
import org.eclipse.microprofile.health.HealthCheckResponse;
import org.eclipse.microprofile.health.Readiness;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Applies the file of {@code ribwatch.api.network-file} at the start, and whenever it changes. */
@Singleton
@Default
@Readiness
public final class MountedFile implements HealthCheck {
    private static final Logger LOG = Logger.getLogger(MountedFile.class);

    private final StoredFile stored;
    private final @Nullable Path path;
    private final @Nullable ChangingFile source;
    /** Read, and waiting for the database. */
    private @Nullable NetworkFile pending;

    private volatile @Nullable String problem;
    private volatile boolean tried;

    @Inject
    MountedFile(ApiSettings settings, StoredFile stored) {
        this(settings.networkFile().orElse(null), stored);
    }

    MountedFile(@Nullable Path path, StoredFile stored) {
        this.stored = stored;
        this.path = path;
        source = path == null ? null : new ChangingFile(path);
    }

    Optional<Path> path() {
        return Optional.ofNullable(path);
    }

    public Optional<String> problem() {
        return Optional.ofNullable(problem);
    }

    /** The API is ready once the file is in force or refused, so its first answers have the file's names. */
    @Override
    public HealthCheckResponse call() {
        return Health.of(
                "network-file", tried ? Optional.empty() : path().map(file -> file + " has yet to be applied"));
    }

    void watch(@Observes StartupEvent event, Timers timers) {
        timers.repeat("network-file", Duration.ofSeconds(1), this::applyIfChanged);
    }

    synchronized void applyIfChanged() {
        if (source == null) {
            return;
        }
        try {
            source.readIfChanged(NetworkFile::read).ifPresent(read -> {
                pending = read.content();
                problem = null;
            });
        } catch (IOException e) {
            problem = "The network file is refused: " + path + ": " + e.getMessage()
                    + (String.valueOf(e.getMessage()).endsWith("?") ? " " : ". ")
                    + "The one from before stays in force.";
            LOG.error(problem);
            tried = true;
        }
        if (pending != null) {
            store(pending);
        }
    }

    private void store(NetworkFile file) {
        try {
            stored.replace(file, "file " + path).await().indefinitely();
            pending = null;
            tried = true;
            LOG.infof("Applied %s: %d neighbours", path, file.neighbors().size());
        } catch (ProblemException away) {
            LOG.debugf("%s waits for the database: %s", path, away.getMessage());
        }
    }
}
