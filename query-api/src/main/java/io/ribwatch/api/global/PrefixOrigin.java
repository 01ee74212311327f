package io.ribwatch.api.global;

import io.ribwatch.api.enrichment.Enrichments;
import io.ribwatch.api.enrichment.Irr;
import io.ribwatch.api.enrichment.Location;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.PrefixSearch;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A unicast prefix with one of its origins, across tables. */
public record PrefixOrigin(
        String prefix,

        @Schema(description = "Null for a path that ends in an AS_SET.") @Nullable
        Long originAsn,

        @Schema(description = "Every origin that the prefix has now.")
        List<Long> origins,

        @Schema(description = "Null while there is no RPKI data.") @Nullable
        String rpki,

        @Schema(description = "By the present route objects. Null without IRR data or an origin.") @Nullable
        Irr irr,

        @Nullable Location location,

        @Schema(description = "A chosen table has such a route now.")
        boolean present,

        @Schema(description = "All such routes are unconfirmed since a BMP connection was lost.")
        boolean stale,

        @Schema(description = "When any table first had the pair.")
        Instant firstSeen,

        @Schema(description = "The time of the request while the pair is present.")
        Instant lastSeen,

        long peerCount,
        long tableCount,

        @Schema(description = "Up to 20 of the tables that have such a route now.")
        List<TableName> peers) {

    static PrefixOrigin of(PrefixSearch.Found pair, Enrichments.Found outside, Network network) {
        return new PrefixOrigin(
                pair.prefix().toString(),
                pair.origin(),
                pair.origins(),
                pair.rpki(),
                outside.irr(),
                outside.location(),
                pair.peerCount() > 0,
                pair.stale(),
                pair.firstSeen(),
                pair.lastSeen(),
                pair.peerCount(),
                pair.tableCount(),
                pair.tables().stream()
                        .map(table -> TableName.of(table, network))
                        .toList());
    }
}
