package io.ribwatch.ribpostgres.read;

import java.util.concurrent.atomic.AtomicLong;

/** The heap that the rows of a {@link Snapshot} may take. */
public interface Allowance {
    /** Takes the bytes, unless there is no room for them. */
    boolean take(long bytes);

    void release(long bytes);

    /** Hears of each row that is thrown away, with what all rows of its statement so far would have taken. */
    default void overflowing(long bytes) {}

    static Allowance unlimited() {
        return of(Long.MAX_VALUE);
    }

    static Allowance of(long most) {
        AtomicLong left = new AtomicLong(most);
        return new Allowance() {
            @Override
            public boolean take(long bytes) {
                return left.getAndUpdate(room -> room < bytes ? room : room - bytes) >= bytes;
            }

            @Override
            public void release(long bytes) {
                left.addAndGet(bytes);
            }
        };
    }
}
