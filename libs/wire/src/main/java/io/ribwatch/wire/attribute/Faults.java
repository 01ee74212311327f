package io.ribwatch.wire.attribute;

import java.util.ArrayList;
import java.util.List;

/** What was wrong with one UPDATE, and whether its announcements must count as withdrawals (RFC 7606). */
public final class Faults {
    private static final int MAX_CAUSES = 8;

    private final List<String> causes = new ArrayList<>(0);
    private boolean withdraws;

    public void withdraw(String cause) {
        withdraws = true;
        add(cause + "; the UPDATE's routes are treated as withdrawn");
    }

    public void discard(String cause) {
        add(cause + "; the attribute is discarded");
    }

    /** Routes could not be found. This is never left out, however many causes there are; an UPDATE has at most five. */
    public void lose(String cause) {
        causes.add(cause + "; routes that the UPDATE replaced or withdrew may be stale");
    }

    public void add(String cause) {
        if (causes.size() < MAX_CAUSES) {
            causes.add(cause);
        }
    }

    public boolean withdraws() {
        return withdraws;
    }

    public List<String> causes() {
        return causes;
    }
}
