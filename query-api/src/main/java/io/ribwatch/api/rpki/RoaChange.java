package io.ribwatch.api.rpki;

import io.ribwatch.wire.net.Prefix;
import java.time.Instant;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** A VRP that entered or left the set, and what that did. */
public record RoaChange(
        Instant time,
        @Schema(enumeration = {"added", "removed"}) String change,
        String prefix,
        int maxLength,
        long asn,
        @Nullable String trustAnchor,

        @Schema(description = "Up to 100 of the verdicts that it changed, those that became invalid first.")
        List<ChangedVerdict> verdicts,

        long verdictCount) {
    public record ChangedVerdict(
            String prefix,
            @Nullable Long originAsn,
            String before,
            String after,
            @Nullable String reason) {
        public ChangedVerdict {
            prefix = Prefix.parse(prefix).toString();
        }
    }

    public RoaChange {
        prefix = Prefix.parse(prefix).toString();
    }
}
