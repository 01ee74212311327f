package io.ribwatch.api.timeline;

import io.quarkus.runtime.annotations.RegisterForReflection;
import io.ribwatch.api.database.Columns;
import io.vertx.core.json.JsonArray;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;

/** One BMP Statistics Report. */
@RegisterForReflection
public record PeerStatistics(Instant time, String view, Object counters) {
    static PeerStatistics of(Row row) {
        return new PeerStatistics(
                Columns.time(row, "time"),
                row.getString("view"),
                row.getValue("counters") instanceof JsonArray list ? list.getList() : Columns.object(row, "counters"));
    }
}
