package io.ribwatch.api.rpki;

import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A VRP that entered or left the set, and what that did. */
public record RoaChange(
        Instant time,
        @Schema(enumeration = {"added", "removed"}) String change,
        String prefix,
        int maxLength,
        long asn,
        @Nullable String trustAnchor,

        @Schema(description = "Up to 100 of the verdicts that it changed, those that became invalid first.")
        List<ChangedVerdict> verdicts,

        long verdictCount) {
    public record ChangedVerdict(
            String prefix,
            @Nullable Long originAsn,
            String before,
            String after,
            @Nullable String reason) {
        static ChangedVerdict of(JsonObject change) {
            return new ChangedVerdict(
                    Prefix.parse(change.getString("prefix")).toString(),
                    change.getLong("origin_asn"),
                    change.getString("before"),
                    change.getString("after"),
                    change.getString("reason"));
        }
    }

    static RoaChange of(Row row) {
        return new RoaChange(
                Columns.time(row, "time"),
                row.getString("change"),
                Prefix.parse(row.getString("prefix_text")).toString(),
                row.getInteger("max_length"),
                row.getLong("asn"),
                row.getString("trust_anchor"),
                Columns.objects(row, "verdicts", ChangedVerdict::of),
                row.getLong("verdict_count"));
    }
}
