package io.ribwatch.api.memory;

import io.ribwatch.ribpostgres.read.Allowance;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;

/** What one try at a read has charged to its request's account, so that a failed one can give all of it back. */
public final class Attempt implements Allowance {
    private final Budget.Account account;
    private final long largest;
    private final AtomicLong taken = new AtomicLong();
    private final AtomicReference<Runnable> stop = new AtomicReference<>(() -> {});

    Attempt(Budget.Account account, long largest) {
        this.account = account;
        this.largest = largest;
    }

    /** Runs once, if a statement's rows turn out to be more than any request may hold. */
    public void whenHopeless(Runnable stopStatement) {
        stop.set(stopStatement);
    }

    @Override
    public boolean take(long bytes) {
        if (!account.take(bytes)) {
            return false;
        }
        taken.addAndGet(bytes);
        return true;
    }

    @Override
    public void release(long bytes) {
        taken.addAndGet(-bytes);
        account.release(bytes);
    }

    @Override
    public void overflowing(long bytes) {
        if (bytes > largest) {
            stop.getAndSet(() -> {}).run();
        }
    }

    /** Returns what it had taken. */
    long undo() {
        long bytes = taken.get();
        release(bytes);
        return bytes;
    }
}
