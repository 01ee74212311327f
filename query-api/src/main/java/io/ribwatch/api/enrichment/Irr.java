package io.ribwatch.api.enrichment;

import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** How an origin agrees with the IRR's route objects. */
public record Irr(
        @Schema(
                enumeration = {"match", "covered", "mismatch", "not-found"},
                description = "An object has this prefix and origin; only a less specific one has this origin; "
                        + "all that cover it have other origins; none covers it.")
        String state,

        @Schema(description = "The registries of the most specific objects that decide the state.")
        List<String> registries,

        @Schema(description = "The origins of those objects.")
        List<Long> origins) {

    static @Nullable Irr of(Row row) {
        return row.getValue("irr") instanceof JsonObject irr
                ? new Irr(
                        irr.getString("state"),
                        irr.getJsonArray("registries").stream()
                                .map(String::valueOf)
                                .toList(),
                        irr.getJsonArray("origins").stream()
                                .map(asn -> ((Number) asn).longValue())
                                .toList())
                : null;
    }
}
