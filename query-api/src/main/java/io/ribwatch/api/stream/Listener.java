package io.ribwatch.api.stream;

import io.ribwatch.api.Counters;
import io.ribwatch.api.memory.Budget.Account;
import io.vertx.core.Context;

/** One client of the stream. It gets every message that it asked for, or else a last one that says it was dropped. */
final class Listener {
    /** How long a dropped client has to read up to its last message. */
    private static final long FAREWELL_MILLIS = 60_000;

    final StreamFilter filter;

    private final Outlet outlet;
    private final Context context;
    private final Runnable hangUp;
    private final long maxBacklog;
    private final Counters drops;
    private final Account backlog;
    private volatile boolean dropped;
    private volatile boolean closed;

    Listener(
            StreamFilter filter,
            Outlet outlet,
            Context context,
            Runnable hangUp,
            Account backlog,
            long maxBacklog,
            Counters drops) {
        this.backlog = backlog;
        this.filter = filter;
        this.outlet = outlet;
        this.context = context;
        this.hangUp = hangUp;
        this.maxBacklog = maxBacklog;
        this.drops = drops;
    }

    boolean isGone() {
        return dropped || closed;
    }

    /** Never waits. */
    synchronized void send(String message) {
        if (isGone()) {
            return;
        }
        int length = message.length();
        if (backlog.used() + length > maxBacklog) {
            drop(
                    "slow",
                    "More than " + maxBacklog + " bytes were waiting to be read. Read faster or narrow the filters.");
            return;
        }
        if (!backlog.take(length)) {
            drop(
                    "slow",
                    "Too much was waiting to be read by this client and others. Read faster or narrow the filters.");
            return;
        }
        onLoop(() -> outlet.write(message).onComplete(written -> backlog.release(length)));
    }

    synchronized void drop(String reason, String detail) {
        if (isGone()) {
            return;
        }
        dropped = true;
        drops.count(reason);
        onLoop(() -> outlet.write(Messages.dropped(
                        reason, detail + " Changes from here on are missed; /api/v1/history has them."))
                .onSuccess(written -> onLoop(outlet::end)));
        context.owner().setTimer(FAREWELL_MILLIS, timer -> onLoop(hangUp));
    }

    void closed() {
        closed = true;
        backlog.close();
    }

    private void onLoop(Runnable step) {
        context.runOnContext(turn -> {
            if (!closed) {
                step.run();
            }
        });
    }
}
