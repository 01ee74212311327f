package io.ribwatch.api.routes;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.ribwatch.api.enrichment.Enrichments;
import io.ribwatch.api.enrichment.Irr;
import io.ribwatch.api.enrichment.Location;
import io.ribwatch.api.tables.TableName;
import io.ribwatch.api.verdicts.Verdict;
import io.ribwatch.network.Network;
import io.ribwatch.ribpostgres.read.HeldRoute;
import io.ribwatch.ribpostgres.read.RouteSearch;
import java.time.Instant;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A route in a table. */
public record Route(
        @JsonUnwrapped TableName table,
        @JsonUnwrapped RouteName name,
        @JsonUnwrapped Attributes attributes,

        @Schema(description = "When this version of the route appeared.")
        Instant since,

        @Schema(description = "The router has not confirmed it since its BMP connection was lost.")
        boolean stale,

        @Schema(description = "The origin AS's present name, also in an answer about the past.") @Nullable
        String originName,

        @Schema(description = "Null without IRR data, for the past, without an origin and outside unicast.") @Nullable
        Irr irr,

        @Schema(description = "Null if no one country is known, for the past and outside unicast.") @Nullable
        Location location) {
    static Route of(RouteSearch.Found found, Verdict verdict, Enrichments.Found outside, Network network) {
        HeldRoute route = found.route();
        return new Route(
                TableName.of(found.table(), network),
                RouteName.of(route.id()),
                Attributes.of(route.version(), verdict, network),
                route.since(),
                route.stale(),
                outside.originName(),
                outside.irr(),
                outside.location());
    }
}
