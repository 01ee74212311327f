package io.ribwatch.service;

import io.ribwatch.service.Unacknowledged.Entry;
import io.ribwatch.settings.Causes;
import io.ribwatch.settings.Durations;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.InvalidRecordException;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.InvalidTimestampException;
import org.apache.kafka.common.errors.InvalidTopicException;
import org.apache.kafka.common.errors.RecordBatchTooLargeException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/**
 * Feeds records to one producer after another, on a thread of its own.
 *
 * <p>Kafka's producer can be stuck without ever saying so. A broker that knows nothing of it, as after a loss of data,
 * takes whichever batch comes first. If that is not the oldest, the oldest is out of sequence from then on, and the
 * producer retries it for ever. So a producer is abandoned when it fails, when a record overtakes another, and when a
 * sequence stands still although the cluster is well. The thread then closes it, after which none of its callbacks
 * can come, and gives the next one all that is unacknowledged. Kafka may so get records twice, but the last copies are
 * in order and have no gap.
 */
final class Sender {
    private static final Logger LOG = Logger.getLogger(Sender.class);

    /** It doubles with each producer that does not help, so that a Kafka which is only very slow gets its time. */
    static final Duration PATIENCE = Duration.ofSeconds(15);

    private static final int MAX_DOUBLINGS = 3;
    private static final Duration PAUSE = Duration.ofMillis(500);

    /** What a sender needs of the cluster. */
    interface Brokers {
        Producer<String, byte[]> newProducer();

        /** How long the cluster has been well. Zero while it is not. */
        Duration wellFor();

        /** Why the record can never be sent, if so. A producer would wait for ever for a partition that is gone. */
        Optional<String> objection(ProducerRecord<String, byte[]> record);
    }

    private final Brokers brokers;
    private final Unacknowledged waiting;
    private final Thread thread = new Thread(this::run, "kafka-sender");

    /** Whether there is a producer, or one being made, that has not been abandoned. */
    private boolean producing;

    private boolean stopping;
    private boolean stopped;
    private long abandoned;
    private String cause = "";

    /** A record that a producer failed on while the cluster was well, and how many have failed since it waits. */
    private @Nullable Entry stuck;

    private int failures;

    Sender(Brokers brokers, LongSupplier nanos) {
        this.brokers = brokers;
        waiting = new Unacknowledged(nanos);
        thread.setDaemon(true);
    }

    void start() {
        thread.start();
    }

    synchronized CompletableFuture<Void> send(ProducerRecord<String, byte[]> record) {
        if (stopping) {
            return CompletableFuture.failedFuture(new KafkaException("the service is shutting down"));
        }
        Entry entry = new Entry(record);
        waiting.add(entry);
        notifyAll();
        return entry.outcome;
    }

    /** Why records do not get through, once a new producer has not helped either. */
    synchronized Optional<String> problem() {
        return failures > 1 ? Optional.of(cause) : Optional.empty();
    }

    synchronized long abandonedProducers() {
        return abandoned;
    }

    synchronized void replaceIfStalled() {
        Duration patience = PATIENCE.multipliedBy(1L << Math.min(failures, MAX_DOUBLINGS));
        if (brokers.wellFor().compareTo(patience) >= 0) {
            waiting.stalledFor(patience)
                    .ifPresent(entry -> replace(
                            "a record for " + entry.record.topic() + " was not acknowledged in "
                                    + Durations.format(patience),
                            entry));
        }
    }

    /** @param blamed the record that did not get through, if there is one */
    synchronized void replace(String why, @Nullable Entry blamed) {
        if (!producing) {
            return;
        }
        if (!why.equals(cause)) {
            LOG.warnf("The Kafka producer is replaced, and what waits is sent again: %s", why);
        }
        cause = why;
        abandoned++;
        if (blamed != null && !brokers.wellFor().isZero()) {
            stuck = stuck == null ? blamed : stuck;
            failures++;
        }
        abandon();
    }

    /** Waits at most so long for what is unacknowledged, and fails the rest. */
    void stop(Duration drain) throws InterruptedException {
        List<Entry> left;
        synchronized (this) {
            stopping = true;
            long deadline = System.nanoTime() + drain.toNanos();
            while (!waiting.isEmpty() && deadline - System.nanoTime() > 0) {
                TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
            }
            stopped = true;
            abandon();
            left = waiting.all();
        }
        thread.join(PAUSE.toMillis() * 2);
        left.forEach(entry -> entry.outcome.completeExceptionally(new KafkaException("the service has shut down")));
    }

    /** The interrupt ends a send that waits for metadata or for room. */
    private void abandon() {
        if (producing) {
            producing = false;
            thread.interrupt();
        }
        notifyAll();
    }

    private void run() {
        try {
            while (awaitWork()) {
                useOneProducer();
                Thread.sleep(PAUSE.toMillis());
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** No producer is made before there is a record, since a service that sends none may have no right to. */
    private synchronized boolean awaitWork() throws InterruptedException {
        waiting.rewind();
        while (!stopped && !waiting.hasUnsent()) {
            wait();
        }
        producing = !stopped;
        return producing;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the outcome.
    private void useOneProducer() {
        Producer<String, byte[]> producer = null;
        Entry last = null;
        try {
            while (true) {
                Entry entry = next();
                last = entry;
                if (producer == null) {
                    producer = brokers.newProducer();
                }
                Optional<String> objection = brokers.objection(entry.record);
                if (objection.isPresent()) {
                    answered(entry, new InvalidTopicException(objection.get()));
                } else {
                    producer.send(entry.record, (metadata, failure) -> answered(entry, failure));
                }
            }
        } catch (InterruptedException | RuntimeException e) {
            replace(Causes.of(e), last);
        }
        // It is abandoned by now, so no other interrupt can follow.
        Thread.interrupted();
        if (producer != null) {
            close(producer);
        }
    }

    private static void close(Producer<String, byte[]> producer) {
        try {
            producer.close(Duration.ZERO);
        } catch (KafkaException e) {
            LOG.debugf(e, "An abandoned producer did not close cleanly");
        }
    }

    private synchronized Entry next() throws InterruptedException {
        while (producing && !waiting.hasUnsent()) {
            wait();
        }
        if (!producing) {
            throw new InterruptedException();
        }
        return waiting.takeUnsent();
    }

    /** The caller's code runs outside the lock, since it takes locks of its own and may send. */
    private void answered(Entry entry, @Nullable Exception failure) {
        if (!settle(entry, failure)) {
            return;
        }
        if (failure == null) {
            entry.outcome.complete(null);
        } else {
            entry.outcome.completeExceptionally(failure);
        }
    }

    /** Returns whether the answer is final. If not, the next producer sends the record again. */
    private synchronized boolean settle(Entry entry, @Nullable Exception failure) {
        if (failure != null && !isAboutTheRecord(failure)) {
            replace(Causes.of(failure), entry);
            return false;
        }
        if (failure == null && !waiting.isNext(entry)) {
            replace("a record for " + entry.record.topic() + " overtook an earlier one", entry);
            return false;
        }
        waiting.remove(entry);
        if (entry.equals(stuck)) {
            stuck = null;
            failures = 0;
        }
        if (stuck == null) {
            cause = "";
        }
        if (stopping) {
            notifyAll();
        }
        return true;
    }

    /** Whether any other producer would get the same answer. */
    private static boolean isAboutTheRecord(Exception failure) {
        return failure instanceof RecordTooLargeException
                || failure instanceof RecordBatchTooLargeException
                || failure instanceof InvalidRecordException
                || failure instanceof InvalidTimestampException
                || failure instanceof InvalidTopicException
                || failure instanceof AuthorizationException;
    }
}
