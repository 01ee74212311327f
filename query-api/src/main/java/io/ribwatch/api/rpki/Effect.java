package io.ribwatch.api.rpki;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.routes.RouteName;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.ribpostgres.read.NamedTable;
import io.vertx.mutiny.sqlclient.Row;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A present route whose state a change to the VRPs would alter. */
public record Effect(
        @JsonUnwrapped TableName table,
        @JsonUnwrapped RouteName name,
        @Nullable Long originAsn,
        String asPathText,
        boolean stale,
        Outcome before,
        Outcome after) {
    public record Outcome(
            @Schema(enumeration = {"valid", "invalid", "not-found"})
            String state,

            @Nullable String reason) {}

    static Effect of(Row row, Network network) {
        return new Effect(
                TableName.of(NamedTable.of(row), network),
                RouteName.of(Columns.routeId(row)),
                row.getLong("origin_asn"),
                row.getString("as_path"),
                row.getBoolean("stale"),
                new Outcome(row.getString("old_state"), row.getString("old_reason")),
                new Outcome(row.getString("new_state"), row.getString("new_reason")));
    }
}
