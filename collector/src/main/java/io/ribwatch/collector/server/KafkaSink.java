package io.ribwatch.collector.server;

import io.github.bucket4j.Bucket;
import io.ribwatch.collector.session.EventSink;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.DeadLetter;
import io.ribwatch.service.Publisher;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.Consumer;
import org.jboss.logging.Logger;
import org.jspecify.annotations.Nullable;

/** Publishes one connection's events, and knows how much of them Kafka has yet to acknowledge. */
final class KafkaSink implements EventSink {
    private static final Logger LOG = Logger.getLogger(KafkaSink.class);
    private static final int DEAD_LETTER_BURST = 20;

    private final Publisher publisher;
    private final Backlog backlog;
    private final CollectorMetrics metrics;
    private final int partitions;
    private final Executor eventLoop;
    private final Consumer<@Nullable Throwable> onAcknowledged;
    private final Bucket deadLetters = Refusals.bucket(DEAD_LETTER_BURST, Duration.ofSeconds(1));
    private final Bucket allDeadLetters;
    private long inFlight;
    private long heldBack;

    /**
     * @param partitions fixed for the connection's life, so that a peer never moves between partitions within it
     * @param onAcknowledged called on the event loop for each record, with the failure if Kafka refused it for good
     */
    KafkaSink(
            Publisher publisher,
            Backlog backlog,
            CollectorMetrics metrics,
            Bucket allDeadLetters,
            int partitions,
            Executor eventLoop,
            Consumer<@Nullable Throwable> onAcknowledged) {
        this.publisher = publisher;
        this.backlog = backlog;
        this.metrics = metrics;
        this.allDeadLetters = allDeadLetters;
        this.partitions = partitions;
        this.eventLoop = eventLoop;
        this.onAcknowledged = onAcknowledged;
    }

    @Override
    public void aboutRouter(BmpRecord.Builder record) {
        long bytes = (long) record.build().getSerializedSize() * partitions;
        track(
                bytes,
                publisher.broadcast(record, record.getConnection().getRouter().getKey(), partitions));
    }

    @Override
    public void aboutPeer(BmpRecord record) {
        String key = Topics.key(
                record.getConnection().getRouter().getKey(), record.getPeer().getPeer());
        byte[] value = record.toByteArray();
        track(value.length, publisher.send(Topics.BMP, Topics.partition(key, partitions), key, value));
    }

    @Override
    public void deadLetter(DeadLetter letter) {
        if (!deadLetters.tryConsume(1) || !allDeadLetters.tryConsume(1)) {
            metrics.deadLettersSuppressed.increment();
            return;
        }
        metrics.deadLetters.increment();
        LOG.warnf(
                "Router %s (%s), peer %s: %s",
                Refusals.oneLine(letter.getRouter()),
                letter.getRouterAddress(),
                letter.getPeer(),
                Refusals.oneLine(letter.getCause()));
        track(letter.getSerializedSize(), publisher.send(Topics.DEAD_LETTERS, 0, null, letter.toByteArray()));
    }

    @Override
    public void peerRefused() {
        metrics.refusals(Guard.PEERS).increment();
    }

    /** Notes how much the session has yet to hand over, and returns whether that may wait. */
    boolean mayHoldBack(long bytes) {
        long delta = bytes - heldBack;
        heldBack = bytes;
        return backlog.addUnflushed(delta);
    }

    boolean hasRoom() {
        return backlog.hasRoomFor(inFlight);
    }

    @Override
    public int partitions() {
        return partitions;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A failure goes to onAcknowledged.
    private void track(long bytes, CompletableFuture<Void> sent) {
        inFlight += bytes;
        backlog.add(bytes);
        sent.whenCompleteAsync(
                (done, failure) -> {
                    inFlight -= bytes;
                    backlog.add(-bytes);
                    onAcknowledged.accept(failure);
                },
                eventLoop);
    }
}
