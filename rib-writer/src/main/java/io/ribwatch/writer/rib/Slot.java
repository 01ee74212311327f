package io.ribwatch.writer.rib;

import org.jspecify.annotations.Nullable;

/** One route within a batch: its row as stored, and as it must be when the batch commits. */
public final class Slot {
    public final RouteId id;
    public final @Nullable Version stored;

    /** Where the stored row is; it holds for one transaction. */
    public final String rowAddress;

    public @Nullable Version current;
    long changedAt;

    public Slot(RouteId id, @Nullable Version stored, String rowAddress) {
        this.id = id;
        this.stored = stored;
        this.rowAddress = rowAddress;
        current = stored;
    }
}
