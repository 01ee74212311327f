package io.ribwatch.writer.ingest;

import io.ribwatch.store.DatabaseFailure;
import java.util.Collection;
import java.util.concurrent.CompletionException;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import org.jboss.logging.Logger;

/** Runs one partition's steps on the shared threads: one at a time, in turn with other partitions, with backoff. */
final class PartitionWorker {
    private static final Logger LOG = Logger.getLogger(PartitionWorker.class);
    private static final long FIRST_BACKOFF_MILLIS = 100;
    private static final long MAX_BACKOFF_MILLIS = 5000;

    final Inbox inbox = new Inbox();
    private final int partition;
    private final Applier applier;
    private final Backend backend;
    private final Executor threads;
    private final Collection<PartitionWorker> all;

    /** Waiting for its turn. */
    private boolean queued;

    /** A step has the applier, from its start until Kafka has its events. */
    private boolean busy;

    private boolean closed;
    private long notBeforeNanos = System.nanoTime();
    private long backoffMillis;
    private volatile boolean misplaced;

    PartitionWorker(int partition, Backend backend, Executor threads, Collection<PartitionWorker> all) {
        this.partition = partition;
        this.backend = backend;
        this.threads = threads;
        this.all = all;
        applier = new Applier(partition, inbox, backend);
    }

    synchronized void wake() {
        if (!queued && isFree() && (misplaced || applier.hasWork())) {
            queued = true;
            threads.execute(this::takeTurn);
        }
    }

    /** Kafka does not have the offset that was asked for. */
    void misplaced() {
        inbox.close();
        misplaced = true;
    }

    /** A step that is under way may still commit. It is fenced off if another writer has claimed the partition. */
    synchronized void close() {
        closed = true;
    }

    private synchronized boolean isFree() {
        return !busy && !closed && System.nanoTime() - notBeforeNanos >= 0;
    }

    /** Before a long step, every short one goes first. */
    private void takeTurn() {
        if (!inbox.holdsLittle()) {
            all.stream().filter(other -> other.partition != partition).forEach(PartitionWorker::stepOutOfTurn);
        }
        boolean free;
        synchronized (this) {
            queued = false;
            free = isFree();
            busy |= free;
        }
        if (free) {
            run(applier::step);
        }
    }

    private void stepOutOfTurn() {
        boolean worthIt;
        synchronized (this) {
            worthIt = isFree() && applier.hasQuickWork();
            busy |= worthIt;
        }
        if (worthIt) {
            run(applier::quickStep);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // The next step looks at the outcome.
    private void run(Runnable step) {
        boolean failed = false;
        try {
            if (misplaced) {
                misplaced = false;
                applier.forget();
            }
            step.run();
        } catch (RuntimeException e) {
            failed = true;
            applier.forget();
            report(e);
        }
        boolean backOff = failed;
        applier.published().whenComplete((done, failure) -> finish(backOff));
    }

    private synchronized void report(RuntimeException failure) {
        backend.retries.increment();
        if (backoffMillis > 0 || closed) {
            LOG.debugf(failure, "Partition %d failed again", partition);
        } else if (failure instanceof DatabaseFailure || failure instanceof CompletionException) {
            LOG.warnf("Partition %d is retried until it works: %s", partition, failure.getMessage());
        } else {
            LOG.errorf(failure, "Partition %d is retried until it works", partition);
        }
    }

    private synchronized void finish(boolean failed) {
        // Claiming alone is no recovery, so the backoff shrinks step by step.
        backoffMillis = failed
                ? Math.min(MAX_BACKOFF_MILLIS, Math.max(FIRST_BACKOFF_MILLIS, backoffMillis * 4))
                : backoffMillis / 2;
        notBeforeNanos = System.nanoTime() + (failed ? TimeUnit.MILLISECONDS.toNanos(backoffMillis) : 0);
        busy = false;
        wake();
    }
}
