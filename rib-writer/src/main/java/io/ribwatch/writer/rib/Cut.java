package io.ribwatch.writer.rib;

/**
 * Rows that left a table at one stroke and are still stored: those with a generation below {@code below} that no
 * earlier cut has. Until the cut is condemned they may return; after that they only wait for the sweep.
 *
 * @param condemnedAt the time of their withdrawal in the history, or 0
 */
public record Cut(int below, long rows, long hiddenAt, long condemnedAt, String cause) {
    /**
     * The generation of a route withdrawn during a first dump. Its row stays, so that announcing it again is told from
     * the dump and reaches the history.
     */
    static final int TOMBSTONE = 0;

    public boolean isCondemned() {
        return condemnedAt != 0;
    }

    boolean holdsTombstones() {
        return below == TOMBSTONE + 1;
    }

    Cut plus(long moreRows) {
        return new Cut(below, rows + moreRows, hiddenAt, condemnedAt, cause);
    }
}
