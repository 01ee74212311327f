package io.ribwatch.api.stats;

import java.util.List;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** The present routes by a length. */
public record Histogram(
        @Schema(description = "The size of the chosen tables.")
        long routes,

        @Schema(description = "The bars are estimates, scaled up from a sample. A rare length may be missing.")
        boolean sampled,

        @Schema(description = "How many routes were read.") long counted,
        List<Bar> items) {

    /** @param length null for routes without an IP prefix */
    public record Bar(String family, @Nullable Integer length, long routes) {}

    static Histogram of(long routes, boolean sampled, List<Bar> bars) {
        long counted = bars.stream().mapToLong(Bar::routes).sum();
        double scale = sampled ? (double) routes / counted : 1;
        return new Histogram(
                routes,
                sampled,
                counted,
                bars.stream()
                        .map(bar -> new Bar(bar.family, bar.length, Math.round(bar.routes * scale)))
                        .toList());
    }
}
