package io.ribwatch.api.verdicts;

import io.ribwatch.rpki.PathVerdict;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What the RPKI says of one version of a route. */
public record Verdict(
        @Schema(
                description =
                        "`valid`, `invalid` or `not-found`. Null without RPKI data, and outside IPv4 and IPv6 unicast.")
        @Nullable
        String rpki,

        @Schema(description = "Why the origin is invalid: `origin` or `length`.") @Nullable
        String rpkiReason,

        @Schema(
                description =
                        "`valid`, `invalid` or `unknown`. Null without any ASPA, in outbound views and for the AS's own routes.")
        @Nullable
        String aspa,

        @Schema(description = "`not-provider`, `as-set`, `wrong-neighbor`, `no-attestation` or `no-role`.") @Nullable
        String aspaReason,

        @Schema(description = "The first hop from the origin that is not attested as customer to provider.") @Nullable
        AspaHop aspaHop) {
    public static final Verdict NONE = new Verdict(null, null, null, null, null);

    public record AspaHop(long from, long to) {}

    Verdict with(@Nullable PathVerdict path) {
        if (path == null) {
            return this;
        }
        PathVerdict.Hop hop = path.hop();
        return new Verdict(
                rpki, rpkiReason, path.state(), path.reason(), hop == null ? null : new AspaHop(hop.from(), hop.to()));
    }
}
