package io.ribwatch.alerting.outside;

import io.micrometer.core.instrument.MeterRegistry;
import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alerting.alerts.Condition;
import io.ribwatch.events.Micros;
import io.ribwatch.service.Cluster;
import io.ribwatch.service.Publisher;
import io.ribwatch.store.Database;
import io.ribwatch.store.Sql;
import jakarta.inject.Singleton;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The view from outside, as the active instance's thread sees it. It outlasts an edit of the alert file. */
@Singleton
public final class OutsideView {
    private static final long RETIRE_PAUSE = Micros.of(Duration.ofSeconds(5));

    private final Database database;
    private final RecordSink sink;
    private final Meters meters;
    private @Nullable Function<URI, RisSocket> connector;
    private @Nullable Following following;
    private boolean off;
    private long checkedAt;
    private CompletableFuture<Void> retirement = CompletableFuture.completedFuture(null);

    OutsideView(Database database, Cluster cluster, Publisher publisher, MeterRegistry registry) {
        this.database = database;
        sink = new KafkaRecords(cluster, publisher);
        meters = new Meters(registry);
    }

    /** Turns the view on or off, or changes what it follows. */
    public void follow(AlertFile file) {
        if (file.outside().isEmpty()) {
            stop("the view from outside was turned off");
        } else if (following != null) {
            following.use(file);
        } else {
            connector = connector == null ? JdkSocket.connector() : connector;
            following = new Following(file, database, connector, sink, meters);
            following.start();
        }
        off = file.outside().isEmpty();
    }

    /** While the alert file has the view off, this asks the writer to retire its router until that is done. */
    public void retireIfOff(Sql sql) {
        long now = Micros.now();
        if (off && retirement.isDone() && Math.abs(now - checkedAt) >= RETIRE_PAUSE) {
            checkedAt = now;
            if (!StoredView.router(sql).retired()) {
                sink.topic().ifPresent(topic -> retirement = OutsideRouter.retire(sink, topic, now));
            }
        }
    }

    /** For when this instance stops being the active one. The routes stay. */
    public void stop() {
        stop("alerting stopped, or another instance took over");
        off = false;
    }

    private void stop(String reason) {
        Following running = following;
        following = null;
        try {
            if (running != null) {
                running.stop(reason);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    public Optional<Condition> silence() {
        return following == null ? Optional.empty() : following.standing().silence(Micros.now());
    }

    /** Sentences for {@code /status}. */
    public List<String> problems() {
        return following == null ? List.of() : following.standing().problems(Micros.now());
    }
}
