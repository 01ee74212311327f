package io.ribwatch.rpkisync.sources;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.net.SocketTimeoutException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Follows one source on a thread of its own, whether or not it is the one in use, so that a hang holds up nothing. */
public final class Feed {
    private static final Logger LOG = Logger.getLogger(Feed.class);
    private static final Duration FIRST_RETRY = Duration.ofMillis(250);

    /** A cache's own retry timer is usually ten minutes, which is a long time to be blind. */
    private static final Duration MAX_RETRY = Duration.ofSeconds(10);

    /**
     * @param delivery the latest, even if the source has failed since
     * @param problem null before the first attempt has ended, and after a delivery
     * @param since when the source last began to work, or not to
     */
    public record Reading(
            String source,
            @Nullable Delivery delivery,
            @Nullable String problem,
            Instant since) {
        public boolean works() {
            return delivery != null && problem == null;
        }
    }

    private final Source source;
    private final Runnable onNews;
    private final Thread thread = new Thread(this::run, "rpki-source");
    private volatile Reading reading;

    public Feed(Source source, Runnable onNews) {
        this.source = source;
        this.onNews = onNews;
        reading = new Reading(source.name(), null, null, Instant.now());
    }

    public void start() {
        thread.setDaemon(true);
        thread.start();
    }

    /** The thread ends at its next pause. */
    public void stop() {
        thread.interrupt();
    }

    public Reading reading() {
        return reading;
    }

    private void run() {
        Duration pause = FIRST_RETRY;
        try {
            while (true) {
                try {
                    source.follow(delivery -> report(delivery, null));
                } catch (IOException | RuntimeException e) {
                    // A cache that fails right after each full answer must not be asked for them back to back.
                    boolean lasted =
                            reading.works() && reading.since.plus(MAX_RETRY).isBefore(Instant.now());
                    pause = lasted
                            ? FIRST_RETRY
                            : Collections.min(List.of(pause.multipliedBy(2), source.retry(), MAX_RETRY));
                    report(reading.delivery, describe(e));
                }
                Thread.sleep(pause.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void report(@Nullable Delivery delivery, @Nullable String problem) {
        if (problem != null && !problem.equals(reading.problem)) {
            LOG.warnf("RPKI source %s: %s", source.name(), problem);
        }
        reading = new Reading(
                source.name(), delivery, problem, reading.works() == (problem == null) ? reading.since : Instant.now());
        onNews.run();
    }

    public static String describe(Exception failure) {
        String text;
        if (failure instanceof SocketTimeoutException) {
            text = "it does not answer in time";
        } else if (failure instanceof UnknownHostException) {
            text = "its host name is unknown";
        } else {
            text = requireNonNullElse(failure.getMessage(), failure.toString());
        }
        return text.substring(0, Math.min(text.length(), 500)).replaceAll("\\p{Cntrl}", " ");
    }
}
