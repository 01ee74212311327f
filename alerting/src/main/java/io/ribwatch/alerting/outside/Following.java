package io.ribwatch.alerting.outside;

import io.ribwatch.alertfile.AlertFile;
import io.ribwatch.alertfile.Outside;
import io.ribwatch.store.Database;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * The two threads that run from when the view is turned on until it is turned off. One reads the database and the other
 * runs the {@link RisClient}, so that a slow statement holds up neither routes nor heartbeats.
 */
final class Following {
    private static final Logger LOG = Logger.getLogger(Following.class);
    private static final Duration STEP = Duration.ofMillis(100);
    private static final Duration READ_PAUSE = Duration.ofSeconds(5);
    private static final Duration PATIENCE = Duration.ofMinutes(10);

    private record News(StoredView.StoredRouter router, StoredView.Reading reading) {}

    private final Database database;
    private final RisClient client;
    private final BlockingQueue<News> news = new ArrayBlockingQueue<>(1);
    private final Semaphore edits = new Semaphore(0);
    private final Thread reader = new Thread(this::read, "outside-database");
    private final Thread runner = new Thread(this::run, "outside");
    private volatile AlertFile file;
    private volatile Standing standing;
    private volatile @Nullable String stopReason;

    /** @param file one that has the view on */
    Following(AlertFile file, Database database, Function<URI, RisSocket> sockets, RecordSink sink, Meters meters) {
        this.file = file;
        this.database = database;
        client = new RisClient(file.outside().orElseThrow(), InstantSource.system(), sockets, sink, meters);
        standing = client.standing();
    }

    void start() {
        reader.setDaemon(true);
        reader.start();
        runner.setDaemon(true);
        runner.start();
    }

    void use(AlertFile edited) {
        file = edited;
        edits.release();
    }

    Standing standing() {
        return standing;
    }

    /** Returns when the connection's last record has been handed to Kafka's client. */
    void stop(String reason) throws InterruptedException {
        stopReason = reason;
        reader.interrupt();
        runner.join(20 * STEP.toMillis());
    }

    private void read() {
        StoredView stored = new StoredView();
        String lastFailure = "";
        try {
            while (stopReason == null) {
                AlertFile current = file;
                Outside settings = current.outside().orElseThrow();
                try {
                    news.put(database.withConnection(
                            PATIENCE, sql -> new News(StoredView.router(sql), stored.read(sql, current, settings))));
                    lastFailure = "";
                } catch (RuntimeException e) {
                    if (stopReason == null && !e.toString().equals(lastFailure)) {
                        lastFailure = e.toString();
                        LOG.warnf("Reading the stored view from outside failed and is retried: %s", e.getMessage());
                    }
                }
                if (edits.tryAcquire(READ_PAUSE.toMillis(), TimeUnit.MILLISECONDS)) {
                    edits.drainPermits();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try {
            while (stopReason == null) {
                step();
            }
            client.close(stopReason);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void step() throws InterruptedException {
        boolean waited = false;
        try {
            News next = news.poll();
            if (next != null) {
                client.configure(next.reading.settings(), next.reading.watched());
                client.noteRouter(next.router.retired(), next.router.since());
                if (next.reading.inventory() != null) {
                    client.restore(next.reading.inventory());
                }
            }
            waited = client.step(STEP);
        } catch (RuntimeException e) {
            LOG.warn("Following RIS Live failed and starts again", e);
            client.close("following it failed; see alerting's log");
        }
        standing = client.standing();
        if (!waited) {
            Thread.sleep(STEP.toMillis());
        }
    }
}
