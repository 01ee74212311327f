package io.ribwatch.alerting.outside;

import io.ribwatch.alertfile.Outside;
import io.ribwatch.events.Micros;
import io.ribwatch.service.Cluster;
import io.ribwatch.settings.Durations;
import io.ribwatch.settings.OutboundHttp;
import java.io.IOException;
import java.net.URI;
import java.time.Duration;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a connection to RIS Live, on one thread. Times are microseconds.
 *
 * <p>Watched prefixes can be quiet for days, so it pings. A connection on which nothing follows a ping for a third of
 * {@code silent_after} is replaced, which leaves time for the next to work before anybody is told. The view counts as
 * working only when a connection has lasted until its second ping and Kafka takes its records. So a service that
 * accepts each connection and drops it is silent too, and is asked less and less often.
 */
final class RisClient {
    private static final Logger LOG = Logger.getLogger(RisClient.class);
    private static final String PING = "{\"type\":\"ping\"}";
    private static final long LONGEST_PING_PAUSE = Micros.of(Duration.ofSeconds(10));
    private static final long FIRST_RETRY = Micros.of(Duration.ofSeconds(1));
    private static final long LONGEST_RETRY = Micros.of(Duration.ofMinutes(1));
    private static final int MESSAGES_PER_STEP = 500;

    private final InstantSource clock;
    private final Function<URI, RisSocket> sockets;
    private final RecordSink sink;
    private final Meters meters;
    private final Scope scope = new Scope();

    private Outside settings;
    private @Nullable RisSocket socket;
    private @Nullable Connection connection;

    /** Until the database has been read, the subscriptions would not be complete. */
    private boolean restored;

    private @Nullable Inventory untidied;
    private CompletableFuture<Void> lastClosed = CompletableFuture.completedFuture(null);
    private long notBefore;
    private long retryAt;
    private long retryPause = FIRST_RETRY;
    private long openedAt;
    private long pingedAt;

    /** Since when an answer is due, to a ping or to the handshake; 0 if none is. */
    private long waitingSince;

    private long workedAt;
    private boolean hasWorked;
    private String cause = "the stored routes have not been read yet";

    RisClient(Outside settings, InstantSource clock, Function<URI, RisSocket> sockets, RecordSink sink, Meters meters) {
        this.settings = settings;
        this.clock = clock;
        this.sockets = sockets;
        this.sink = sink;
        this.meters = meters;
        workedAt = Micros.of(clock.instant());
    }

    /** Only another URL costs the connection. */
    void configure(Outside next, WatchedRanges watched) {
        if (!next.url().equals(settings.url())) {
            close("the alert file names another URL");
            retryAt = 0;
        }
        if (!next.silentAfter().equals(settings.silentAfter())
                && connection != null
                && waitingSince == 0
                && now() - workedAt <= 2 * pingPause()) {
            // The last ping may be longer ago than the new setting allows.
            workedAt = now();
        }
        settings = next;
        scope.watch(watched);
    }

    /**
     * Takes note of the router's last change of state, as stored. The writer follows the connection that started last,
     * and another instance's clock may have been ahead.
     */
    void noteRouter(boolean retired, long since) {
        notBefore = since + 1;
        if (retired && connection != null && connection.router.startedAt() <= since) {
            close("its router was retired");
        }
    }

    void restore(Inventory inventory) {
        scope.restore(inventory, now());
        restored = true;
        untidied = inventory;
    }

    /** Waits at most so long for a message. Tells whether it had a socket to wait on. */
    boolean step(Duration wait) throws InterruptedException {
        if (socket == null && restored && isDue()) {
            socket = sockets.apply(settings.url());
            waitingSince = now();
        }
        RisSocket current = socket;
        if (current == null) {
            return false;
        }
        try {
            if (connection == null && current.hasOpened()) {
                open(current);
            }
            if (connection != null) {
                serve(current, connection, wait);
            } else {
                // The service sends nothing unasked, so this only waits for the handshake or its failure.
                current.receive(wait);
            }
            if (waitingSince != 0 && now() - waitingSince >= Micros.of(settings.silentAfter()) / 3) {
                close("it does not answer");
            }
        } catch (IOException e) {
            String error = connection == null ? "" : connection.lastError();
            close(Connection.oneLine(String.valueOf(e.getMessage()))
                    + (error.isEmpty() ? "" : ", after the error: " + error));
        }
        return true;
    }

    /** What the last connection left for Kafka must be gone first, or such backlogs would add up. */
    private boolean isDue() {
        if (!lastClosed.isDone() || sink.topic().isEmpty()) {
            cause = now() >= retryAt ? "Kafka does not take its routes" : cause;
            return false;
        }
        return now() >= retryAt || retryAt - now() > LONGEST_RETRY;
    }

    private void open(RisSocket current) {
        Cluster.BmpTopic topic = sink.topic().orElseThrow();
        String source = OutboundHttp.withoutSecrets(settings.url());
        openedAt = now();
        pingedAt = 0;
        waitingSince = 0;
        cause = "it has not answered";
        connection = new Connection(
                current, new OutsideRouter(sink, topic, source, Math.max(openedAt, notBefore)), scope, meters);
        LOG.infof("Connected to RIS Live at %s", source);
    }

    private void serve(RisSocket current, Connection open, Duration wait) throws IOException, InterruptedException {
        open.subscribe();
        tidy(open.router);
        if (Math.abs(now() - pingedAt) >= pingPause()) {
            pingedAt = now();
            waitingSince = waitingSince == 0 ? pingedAt : waitingSince;
            current.send(PING);
        }
        for (int taken = 0; taken < MESSAGES_PER_STEP; taken++) {
            String message = current.receive(taken == 0 ? wait : Duration.ZERO);
            if (message == null) {
                break;
            }
            if (open.take(message, now())) {
                hear(open);
            }
        }
        open.router.flush(now());
        Optional<String> failure = open.router.failure();
        if (failure.isPresent()) {
            throw new IOException(failure.get());
        }
    }

    private void hear(Connection open) {
        waitingSince = 0;
        if (!open.router.reachesKafka()) {
            cause = "Kafka does not take its routes";
        } else if (Math.abs(now() - openedAt) >= pingPause()) {
            workedAt = now();
            hasWorked = true;
            retryPause = FIRST_RETRY;
            cause = "it does not answer";
        }
    }

    /** The inventory is older than the scope and than the routes, so the last word is theirs. */
    private void tidy(OutsideRouter router) {
        Inventory inventory = untidied;
        untidied = null;
        if (inventory != null) {
            inventory.unwatched().stream()
                    .filter(route -> !scope.follows(route.prefix()))
                    .forEach(route -> router.giveUp(route, "the prefix is not watched any more", false, now()));
            String stale = "not announced again within " + Durations.format(settings.keepStale()) + " after a gap";
            inventory.expired().forEach(route -> router.giveUp(route, stale, true, now()));
        }
    }

    /** Ends the connection, if there is one. The next waits twice as long as the last, unless that one worked. */
    void close(String reason) {
        if (socket == null) {
            return;
        }
        if (connection != null || !reason.equals(cause)) {
            LOG.infof("No connection to RIS Live: %s", reason);
        }
        socket.close();
        if (connection != null) {
            lastClosed = connection.router.close(reason, now());
        }
        socket = null;
        connection = null;
        cause = reason;
        retryAt = now() + retryPause;
        retryPause = Math.min(2 * retryPause, LONGEST_RETRY);
        meters.subscriptions.set(0);
    }

    Standing standing() {
        List<String> limits = new ArrayList<>(scope.problems());
        if (connection != null) {
            connection.problem().ifPresent(limits::add);
        }
        return new Standing(settings, workedAt, hasWorked, cause, limits);
    }

    private long pingPause() {
        return Math.min(LONGEST_PING_PAUSE, Micros.of(settings.silentAfter()) / 6);
    }

    private long now() {
        return Micros.of(clock.instant());
    }
}
