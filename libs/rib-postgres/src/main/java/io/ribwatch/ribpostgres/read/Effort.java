package io.ribwatch.ribpostgres.read;

import io.smallrye.mutiny.Uni;
import java.time.Duration;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

/**
 * How long a search may read on. It works in steps of bounded size, and asks after each one that has not filled its page.
 *
 * @param stride about how many routes a step looks at, at most. Any stride gives the same answer
 */
public record Effort(BooleanSupplier isSpent, int stride) {
    private static final int STRIDE = 20_000;

    /** For a caller that cannot go on from a cursor. */
    public static final Effort UNLIMITED = new Effort(() -> false, STRIDE);

    public static Effort of(Duration time) {
        long start = System.nanoTime();
        return new Effort(() -> System.nanoTime() - start >= time.toNanos(), STRIDE);
    }

    /** How many destinations are still worth listing and sorting, instead of reading in order until the page is full. */
    int mostListed() {
        return 5 * stride;
    }

    /** The first step looks at a little more than a page. */
    int firstStep(int rows) {
        return Math.min(stride, rows + rows / 8 + 16);
    }

    int stepAfter(int step) {
        return Math.min(stride, 4 * step);
    }

    /** Repeats a step, which tells whether another is needed. The result is false if the time ran out before that. */
    Uni<Boolean> repeat(Supplier<Uni<Boolean>> step) {
        return Uni.createFrom()
                .deferred(step::get)
                .repeat()
                .whilst(more -> more && !isSpent.getAsBoolean())
                .collect()
                .last()
                .map(more -> !more);
    }
}
