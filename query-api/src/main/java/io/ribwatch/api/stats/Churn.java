package io.ribwatch.api.stats;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.NamedTable;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

/** What happened in one table during one bucket. */
public record Churn(
        @Schema(description = "The bucket's start.") Instant time,
        @JsonUnwrapped TableName table,
        long announcements,
        long withdrawals,

        @Schema(description = "The table's size at the bucket's end.")
        long routes) {
    static Churn of(Row row, Network network) {
        return new Churn(
                Columns.time(row, "time"),
                TableName.of(NamedTable.of(row), network),
                row.getLong("announcements"),
                row.getLong("withdrawals"),
                row.getLong("routes"));
    }
}
