package io.ribwatch.api.enrichment;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;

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
        List<Long> origins) {}
