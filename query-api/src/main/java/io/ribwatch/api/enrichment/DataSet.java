package io.ribwatch.api.enrichment;

import io.ribwatch.api.database.Records;
import io.ribwatch.ribpostgres.read.Arguments;
import io.ribwatch.ribpostgres.read.Snapshot;
import io.smallrye.mutiny.Uni;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One kind of outside data, or one IRR registry, that {@code ribwatch enrich} has loaded or failed to load. */
public record DataSet(
        @Schema(enumeration = {"as-names", "irr", "peeringdb", "geo"})
        String kind,

        @Nullable String registry,

        @Schema(description = "Null if no load has succeeded.") @Nullable
        Instant loadedAt,

        List<String> sources,
        long entries,

        @Schema(description = "Entries of the sources that were not valid.")
        long skipped,

        @Schema(description = "When the latest load failed. Null if it succeeded.") @Nullable
        Instant failedAt,

        @Nullable String problem) {

    public static Uni<List<DataSet>> all(Snapshot snapshot) {
        return snapshot.list("""
                SELECT kind, nullif(registry, '') AS registry, loaded_at, sources, entries, skipped, failed_at, problem
                FROM enrichment e ORDER BY kind, e.registry LIMIT 1000
                """, new Arguments(), Records.of(DataSet.class));
    }
}
