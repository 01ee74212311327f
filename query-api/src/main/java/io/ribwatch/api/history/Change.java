package io.ribwatch.api.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.ribwatch.api.database.Columns;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One change to one route. */
@RegisterForReflection
public record Change(
        Instant time,
        @JsonUnwrapped Difference difference,

        @Schema(description = "Why Ribwatch withdrew a route that the router did not.") @Nullable
        String cause) {
    static Change of(Row row) {
        return new Change(Columns.time(row, "time"), Difference.of(row), row.getString("cause"));
    }
}
