package io.ribwatch.api.memory;

import io.ribwatch.ribpostgres.read.Allowance;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * A number of bytes that many clients share, each through an {@link Account}.
 *
 * <p>An account grows as its client needs more, since nobody knows beforehand how large an answer is. A large account may
 * grow only while all accounts together stay within {@code shared}. The {@code reserve} beyond that is for small ones, so
 * large ones can never shut them out. An account that was refused can wait for the whole of what it needs. Those that wait
 * are served in order, but one that does not fit yet holds up nobody.
 */
public final class Budget {
    private record Wish(long total, CompletableFuture<Boolean> granted) {}

    private final long shared;
    private final long reserve;
    private final long small;

    /** One for each open request at most. */
    private final Map<Account, Wish> waiting = new LinkedHashMap<>();

    private long held;

    /** @param small the most that an account may hold and still draw on the reserve */
    public Budget(long shared, long reserve, long small) {
        this.shared = shared;
        this.reserve = reserve;
        this.small = small;
    }

    public Account open() {
        return new Account();
    }

    /** The most that one account can ever hold. */
    public long largest() {
        return shared;
    }

    public synchronized long held() {
        return held;
    }

    public synchronized int waiting() {
        return waiting.size();
    }

    /** Tells those that now fit, outside the lock. */
    private void serveWaiting() {
        List<Wish> served = new ArrayList<>();
        synchronized (this) {
            for (Iterator<Map.Entry<Account, Wish>> line = waiting.entrySet().iterator(); line.hasNext(); ) {
                Map.Entry<Account, Wish> next = line.next();
                if (next.getKey().growTo(next.getValue().total)) {
                    served.add(next.getValue());
                    line.remove();
                }
            }
        }
        served.forEach(wish -> wish.granted.complete(true));
    }

    /** What one client holds: the bytes that it uses, and any that were set aside for it. */
    public final class Account implements Allowance, AutoCloseable {
        private long used;
        private long granted;
        private boolean closed;

        private Account() {}

        @Override
        public boolean take(long bytes) {
            synchronized (Budget.this) {
                if (!growTo(used + bytes)) {
                    return false;
                }
                used += bytes;
                return true;
            }
        }

        /** Also gives back whatever was set aside and is not used. */
        @Override
        public void release(long bytes) {
            synchronized (Budget.this) {
                used = Math.max(0, used - bytes);
                held -= granted - used;
                granted = used;
            }
            serveWaiting();
        }

        /** Completes with true once so many more bytes are set aside, or with false if the account stops waiting. */
        public CompletableFuture<Boolean> await(long bytes) {
            stopWaiting();
            CompletableFuture<Boolean> answer = new CompletableFuture<>();
            synchronized (Budget.this) {
                if (closed) {
                    return CompletableFuture.completedFuture(false);
                }
                waiting.put(this, new Wish(used + bytes, answer));
            }
            serveWaiting();
            return answer;
        }

        public void stopWaiting() {
            Wish wish;
            synchronized (Budget.this) {
                wish = waiting.remove(this);
            }
            if (wish != null) {
                wish.granted.complete(false);
            }
        }

        public long used() {
            synchronized (Budget.this) {
                return used;
            }
        }

        public boolean isClosed() {
            synchronized (Budget.this) {
                return closed;
            }
        }

        @Override
        public void close() {
            synchronized (Budget.this) {
                closed = true;
            }
            stopWaiting();
            release(Long.MAX_VALUE);
        }

        private boolean growTo(long total) {
            long more = Math.max(0, total - granted);
            if (closed || (more > 0 && held + more > (total <= small ? shared + reserve : shared))) {
                return false;
            }
            held += more;
            granted += more;
            return true;
        }
    }
}
