package io.ribwatch.api.enrichment;

import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Where geo-IP data puts a prefix. What its parts disagree on is null. */
public record Location(
        @Schema(description = "The code of ISO 3166-1.") String country,
        @Nullable String region,
        @Nullable String city,
        @Nullable Double latitude,
        @Nullable Double longitude) {}
