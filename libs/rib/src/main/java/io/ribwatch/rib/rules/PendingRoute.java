package io.ribwatch.rib.rules;

import io.ribwatch.rib.RouteId;
import org.jspecify.annotations.Nullable;

/** One route within a batch: as it is stored, and as it must be when the batch commits. Null stands for no row. */
public final class PendingRoute {
    public final RouteId id;
    public final @Nullable Version stored;

    /** The store's own note of where the row is. It holds for one transaction. */
    public final String rowAddress;

    @Nullable
    Version current;

    long changedAt;

    public PendingRoute(RouteId id, @Nullable Version stored, String rowAddress) {
        this.id = id;
        this.stored = stored;
        this.rowAddress = rowAddress;
        current = stored;
    }

    public @Nullable Version current() {
        return current;
    }

    /** Whether the stored row stays as it is but for its generation, as nearly all of a re-dump's do. */
    public boolean keepsVersion() {
        return stored != null && current != null && current.equals(stored.in(current.generation()));
    }
}
