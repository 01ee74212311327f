package io.ribwatch.api.enrichment;

import io.vertx.core.json.JsonObject;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An Internet exchange, as PeeringDB lists it. */
public record Exchange(
        @Schema(description = "Its ID in PeeringDB.") long id,
        String name,
        @Nullable String city,
        @Nullable String country) {
    /** Selects from exchange_peer what {@link #of} reads. */
    public static final String JSON =
            "jsonb_build_object('id', exchange_id, 'name', exchange, 'city', city, 'country', country)";

    public static Exchange of(JsonObject exchange) {
        return new Exchange(
                exchange.getLong("id"),
                exchange.getString("name"),
                exchange.getString("city"),
                exchange.getString("country"));
    }
}
