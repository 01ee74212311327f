package io.ribwatch.api.timeline;

import io.ribwatch.ribpostgres.read.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.Map;

/** One BMP Statistics Report. */
public record PeerStatistics(Instant time, String view, Map<String, Object> counters) {
    static PeerStatistics of(Row row) {
        return new PeerStatistics(Columns.time(row, "time"), row.getString("view"), Columns.object(row, "counters"));
    }
}
