package io.ribwatch.api.rpki;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.database.Records;
import io.ribwatch.api.tables.PeerName;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.NamedTable;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Unicast routes by verdict, as rpki-sync last counted them. */
public record Summary(
        @Schema(description = "Of all chosen tables that are not down. Null if none has been counted.") @Nullable
        Counts totals,

        @Schema(description = "Chosen tables that are not down and have no count yet.")
        long uncountedTables,

        @Schema(description = "Newest first. Null unless `from` or `to` is given.") @Nullable
        List<HourCounts> hours,

        @Schema(description = "One page of the peers that have a counted table.")
        List<PeerCounts> items,

        @Nullable String next) {
    public record Counts(
            long valid,
            long invalid,
            long notFound,

            @Schema(description = "Of a sum, the time of its oldest count.")
            Instant countedAt) {
        static Counts of(JsonObject counts) {
            return Records.read(counts, Counts.class);
        }
    }

    public record HourCounts(Instant hour, @JsonUnwrapped Counts counts) {
        static HourCounts of(Row row) {
            return new HourCounts(Columns.time(row, "hour"), Counts.of(row.getJsonObject("counts")));
        }
    }

    public record TableCounts(
            String view, String family, @JsonUnwrapped Counts counts) {}

    public record PeerCounts(
            @JsonUnwrapped PeerName name, @JsonUnwrapped Counts counts, List<TableCounts> tables) {
        static PeerCounts of(Row row, Network network) {
            return new PeerCounts(
                    PeerName.of(NamedTable.of(row), network),
                    Counts.of(row.getJsonObject("counts")),
                    Columns.objects(
                            row,
                            "tables",
                            table -> new TableCounts(
                                    table.getString("view"), table.getString("family"), Counts.of(table))));
        }
    }
}
