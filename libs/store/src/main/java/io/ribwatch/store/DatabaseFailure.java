package io.ribwatch.store;

import io.ribwatch.settings.Causes;
import java.util.Set;

/** The database refused a statement, or could not be reached. */
public final class DatabaseFailure extends RuntimeException {
    /**
     * Data exception and program limit: the SQLSTATE classes of a value that cannot be stored. A violated constraint is not
     * among them, for it says as much of the other rows, or of the constraint.
     */
    private static final Set<String> DATA_CLASSES = Set.of("22", "54");

    private static final String SEQUENCE_EXHAUSTED = "2200H";

    private final boolean causedByData;

    DatabaseFailure(Throwable cause) {
        super(Causes.of(cause), cause);
        causedByData = cause instanceof io.vertx.pgclient.PgException refusal
                && DATA_CLASSES.contains(refusal.getSqlState().substring(0, 2))
                && !refusal.getSqlState().equals(SEQUENCE_EXHAUSTED);
    }

    public DatabaseFailure(String message) {
        super(message);
        causedByData = false;
    }

    public boolean causedByData() {
        return causedByData;
    }
}
