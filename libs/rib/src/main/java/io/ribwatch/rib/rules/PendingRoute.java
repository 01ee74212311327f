package io.ribwatch.rib.rules;

import io.ribwatch.rib.RouteId;
import org.jspecify.annotations.Nullable;

/** One route within a batch: as it is stored, and as it must be when the batch commits. Null stands for no row. */
public final class PendingRoute {
    public final RouteId id;
    public final @Nullable Version stored;

    @Nullable
    Version current;

    long changedAt;

    public PendingRoute(RouteId id, @Nullable Version stored) {
        this.id = id;
        this.stored = stored;
        current = stored;
    }

    public @Nullable Version current() {
        return current;
    }
}
