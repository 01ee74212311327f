package io.ribwatch.api.http;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** One page of a list. */
public record Page<T>(
        List<T> items,

        @Schema(description = "The cursor of the next page, or null on the last.") @Nullable
        String next,

        @Schema(
                description =
                        "The search took its time without filling the page, which may even be empty. Go on with `next`.")
        boolean partial) {
    public Page(List<T> items, @Nullable String next) {
        this(items, next, false);
    }
}
