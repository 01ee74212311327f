package io.ribwatch.api.timeline;

import io.ribwatch.ribpostgres.read.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A change in a router's BMP connection. */
public record RouterEvent(
        Instant time,
        String state,
        @Nullable String previousState,
        @Nullable String reason,
        String collector) {
    static RouterEvent of(Row row) {
        return new RouterEvent(
                Columns.time(row, "time"),
                row.getString("state"),
                row.getString("previous_state"),
                row.getString("reason"),
                row.getString("collector"));
    }
}
