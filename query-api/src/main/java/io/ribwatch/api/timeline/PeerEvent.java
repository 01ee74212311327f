package io.ribwatch.api.timeline;

import io.ribwatch.ribpostgres.read.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Map;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A change in a peer's state. */
public record PeerEvent(
        Instant time,
        String state,
        @Nullable String previousState,
        @Nullable String reason,

        @Schema(description = "The router's own timestamp.") @Nullable
        Instant routerTime,

        Map<String, Object> detail) {
    static PeerEvent of(Row row) {
        return new PeerEvent(
                Columns.time(row, "time"),
                row.getString("state"),
                row.getString("previous_state"),
                row.getString("reason"),
                Columns.optionalTime(row, "router_time"),
                Columns.object(row, "detail"));
    }
}
