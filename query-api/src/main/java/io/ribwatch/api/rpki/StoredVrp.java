package io.ribwatch.api.rpki;

import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.time.Instant;
import java.time.OffsetDateTime;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A VRP, and the time in which it was in the set. */
public record StoredVrp(
        String prefix,
        int maxLength,
        long asn,
        @Nullable String trustAnchor,
        Instant since,

        @Schema(description = "Null while it is in the set.") @Nullable
        Instant until) {
    /** Reads a row of the vrp table, as JSON. */
    static StoredVrp of(JsonObject vrp) {
        String until = vrp.getString("until");
        return new StoredVrp(
                Prefix.parse(vrp.getString("prefix")).toString(),
                vrp.getInteger("max_length"),
                vrp.getLong("asn"),
                vrp.getString("trust_anchor"),
                OffsetDateTime.parse(vrp.getString("since")).toInstant(),
                until.equals("infinity") ? null : OffsetDateTime.parse(until).toInstant());
    }
}
