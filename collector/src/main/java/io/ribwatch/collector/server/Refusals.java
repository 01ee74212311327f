package io.ribwatch.collector.server;

import io.github.bucket4j.Bucket;
import io.ribwatch.events.DeadLetters;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.service.Publisher;
import io.ribwatch.wire.net.IpAddress;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.regex.Pattern;
import org.jboss.logging.Logger;

/** Counts every refused connection, and reports so few that neither one source nor many can flood the log or Kafka. */
@Singleton
final class Refusals {
    private static final Logger LOG = Logger.getLogger(Refusals.class);
    private static final int MAX_SOURCES = 4096;
    private static final int MAX_LINE = 500;
    private static final int MAX_LETTERS = 10;
    private static final Pattern CONTROL = Pattern.compile("\\p{Cc}");

    private record Source(Guard guard, IpAddress address) {}

    private final CollectorMetrics metrics;
    private final Map<Source, Bucket> sources = new LinkedHashMap<>(16, 0.75f, true);
    private final Bucket all = bucket(100, Duration.ofMillis(200));
    private final Bucket letters = bucket(MAX_LETTERS, Duration.ofSeconds(10));
    private final Semaphore unsent = new Semaphore(MAX_LETTERS);
    private final Publisher publisher;
    private long unlogged;

    Refusals(CollectorMetrics metrics, Publisher publisher) {
        this.publisher = publisher;
        this.metrics = metrics;
    }

    /** @param who the address, and what else is known of the sender */
    synchronized void record(Link.Protocol protocol, Guard guard, IpAddress address, String who, String cause) {
        metrics.refusals(guard).increment();
        Bucket own = sources.computeIfAbsent(new Source(guard, address), source -> bucket(5, Duration.ofMinutes(1)));
        if (sources.size() > MAX_SOURCES) {
            sources.remove(sources.keySet().iterator().next());
        }
        if (!own.tryConsume(1) || !all.tryConsume(1)) {
            unlogged++;
            return;
        }
        LOG.warn(oneLine("Refused the " + protocol + " connection from " + who + ": " + cause)
                + (unlogged == 0 ? "" : " (" + unlogged + " earlier refusals were not logged)"));
        unlogged = 0;
        if (guard == Guard.SOURCE && letters.tryConsume(1) && unsent.tryAcquire()) {
            publish(address);
        }
    }

    /** The collector has no database, so this is how the API learns of a refused source. */
    @SuppressWarnings("FutureReturnValueIgnored") // The log has the refusal even if Kafka never does.
    private void publish(IpAddress address) {
        DeadLetter letter = DeadLetter.newBuilder()
                .setTimeMicros(Micros.now())
                .setService("collector")
                .setCause(DeadLetters.SOURCE_REFUSED)
                .setRouterAddress(address.toString())
                .build();
        publisher
                .send(Topics.DEAD_LETTERS, 0, null, letter.toByteArray())
                .whenComplete((done, failure) -> unsent.release());
    }

    /** Text that a sender had a hand in can neither forge a line of the log nor fill one. */
    static String oneLine(String text) {
        return CONTROL.matcher(text.substring(0, Math.min(text.length(), MAX_LINE)))
                .replaceAll("?");
    }

    static Bucket bucket(int burst, Duration thenOneEvery) {
        return Bucket.builder()
                .addLimit(limit -> limit.capacity(burst).refillGreedy(1, thenOneEvery))
                .build();
    }
}
