package io.ribwatch.rpki;

import org.jspecify.annotations.Nullable;

/**
 * The verdict of ASPA path verification.
 *
 * @param state {@code valid}, {@code invalid} or {@code unknown}
 * @param reason null if valid; else {@code not-provider}, {@code as-set}, {@code wrong-neighbor}, {@code no-attestation}
 *     or {@code no-role}
 * @param hop the first, from the origin on, that is not attested as going from a customer to its provider
 */
public record PathVerdict(
        String state, @Nullable String reason, @Nullable Hop hop) {
    static final PathVerdict VALID = new PathVerdict("valid", null, null);

    /** The route went from one AS to the next. */
    public record Hop(long from, long to) {}

    public boolean isInvalid() {
        return state.equals("invalid");
    }
}
