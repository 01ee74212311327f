package io.ribwatch.api.enrichment;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An Internet exchange, as PeeringDB lists it. */
public record Exchange(
        @Schema(description = "Its ID in PeeringDB.") long id,
        String name,
        @Nullable String city,
        @Nullable String country) {
    /** Selects its fields from exchange_peer. */
    public static final String JSON =
            "jsonb_build_object('id', exchange_id, 'name', exchange, 'city', city, 'country', country)";
}
