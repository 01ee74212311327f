package io.ribwatch.api.status;

import io.ribwatch.api.enrichment.DataSet;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The state of the whole system. */
public record Status(
        long routes,

        @Schema(description = "Records in Kafka that are not in the database yet. Null while Kafka is away.") @Nullable
        Long lagRecords,

        RpkiStatus rpki,
        DatabaseStatus database,

        @Schema(description = "The outside data that is loaded.")
        List<DataSet> enrichment,

        List<String> problems,

        @Schema(description = "True if the data is that of the demo's simulated network.")
        boolean simulated) {

    public record DatabaseStatus(
            @Schema(enumeration = {"none", "apache", "community"})
            String timescaledb) {}
}
