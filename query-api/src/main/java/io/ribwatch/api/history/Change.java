package io.ribwatch.api.history;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.quarkus.runtime.annotations.RegisterForReflection;
import io.ribwatch.api.database.Columns;
import io.ribwatch.api.verdicts.Subject;
import io.ribwatch.api.verdicts.Verdicts;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One change to one route. */
@RegisterForReflection
public record Change(
        Instant time,
        @JsonUnwrapped Difference difference,

        @Schema(description = "Why Ribwatch withdrew a route that the router did not.") @Nullable
        String cause) {
    static Stream<Subject> subjects(Row row) {
        Instant time = Columns.time(row, "time");
        return Difference.subjects(row, time, time);
    }

    static Change of(Row row, Verdicts verdicts) {
        Instant time = Columns.time(row, "time");
        return new Change(time, Difference.of(row, verdicts, time, time), row.getString("cause"));
    }
}
