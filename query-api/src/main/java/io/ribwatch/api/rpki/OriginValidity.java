package io.ribwatch.api.rpki;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.ribpostgres.read.Columns;
import io.ribwatch.wire.net.Prefix;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The verdict on a prefix and an origin, with its evidence. */
public record OriginValidity(
        String prefix,

        @Schema(description = "Null for a path that ends in an AS_SET.") @Nullable
        Long originAsn,

        @Schema(description = "`valid`, `invalid` or `not-found`. Null without RPKI data.") @Nullable
        String state,

        @Schema(description = "`origin` or `length`, if invalid.") @Nullable
        String reason,

        @Schema(description = "The VRPs that cover the prefix, best fit first. The list is bounded.")
        List<CoveringVrp> vrps,

        @Schema(description = "How many VRPs cover the prefix.")
        long vrpCount) {
    /** Joins what {@link #of} reads to a relation {@code page} of pairs, as of {@code :moment}. */
    static final String JOIN = """
            CROSS JOIN LATERAL (
                SELECT page.prefix::text AS prefix_text, verdict.state, verdict.reason, covering.*
                FROM origin_validity(page.prefix, page.origin_asn, :moment) verdict,
                    (SELECT count(*) AS vrp_count, json_agg(v ORDER BY place) FILTER (WHERE place <= :most_vrps) AS vrps
                     FROM (SELECT *, row_number() OVER (ORDER BY fit DESC, prefix DESC, asn, max_length) AS place
                           FROM covering_vrps(page.prefix, :moment), vrp_fit(page.prefix, page.origin_asn, asn, max_length) AS fit) v) covering
                OFFSET 0) validity
            """;

    private static final int MATCH = 2;

    public record CoveringVrp(
            @JsonUnwrapped StoredVrp vrp,

            @Schema(description = "It names the origin and allows the length.")
            boolean matches) {}

    static OriginValidity of(Row row) {
        return new OriginValidity(
                Prefix.parse(row.getString("prefix_text")).toString(),
                row.getLong("origin_asn"),
                row.getString("state"),
                row.getString("reason"),
                Columns.objects(row, "vrps", vrp -> new CoveringVrp(StoredVrp.of(vrp), vrp.getInteger("fit") == MATCH)),
                row.getLong("vrp_count"));
    }
}
