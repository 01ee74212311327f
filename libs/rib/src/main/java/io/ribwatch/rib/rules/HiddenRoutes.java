package io.ribwatch.rib.rules;

/**
 * Routes that left a table at one stroke and are still stored: those with a generation below {@code below} that no
 * earlier group has. They may return until they are given up; after that they only wait for the sweep.
 *
 * @param givenUpAt the time of their withdrawal in the history, or 0
 */
public record HiddenRoutes(int below, long rows, long hiddenAt, long givenUpAt, String cause) {
    /**
     * The generation of a route withdrawn during a first dump. Its row stays, so that announcing it again is told from
     * the dump and reaches the history.
     */
    static final int TOMBSTONE = 0;

    boolean mayReturn() {
        return givenUpAt == 0;
    }

    boolean areTombstones() {
        return below == TOMBSTONE + 1;
    }

    HiddenRoutes plus(long moreRows) {
        return new HiddenRoutes(below, rows + moreRows, hiddenAt, givenUpAt, cause);
    }
}
