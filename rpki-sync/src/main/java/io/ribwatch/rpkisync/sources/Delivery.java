package io.ribwatch.rpkisync.sources;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rpkisync.data.Export;
import io.ribwatch.rpkisync.data.Payload;
import java.time.Duration;
import java.time.Instant;

/**
 * A source's whole set. While nothing changes, {@code payload} stays the same object.
 *
 * @param freshAt when the set was produced, or the source last vouched for it
 */
public record Delivery(Payload payload, Instant freshAt, Instant expiresAt) {
    /** As fresh as the export says, or else as when it was seen. */
    static Delivery of(Export export, Instant seenAt, Duration maxAge) {
        return asOf(export, requireNonNullElse(export.producedAt(), seenAt), maxAge);
    }

    /** An expiry that the export states holds, however fresh it is. */
    static Delivery asOf(Export export, Instant freshAt, Duration maxAge) {
        Instant tooOld = freshAt.plus(maxAge);
        Instant stated = export.expiresAt();
        return new Delivery(export.payload(), freshAt, stated != null && stated.isBefore(tooOld) ? stated : tooOld);
    }
}
