package io.ribwatch.api.routes;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import java.util.Objects;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What tells a route from the others of its table, apart from its {@code nlri}. */
public record RouteName(
        @Schema(description = "Null for a route that has no IP prefix.") @Nullable
        String prefix,

        @Nullable String rd,
        long pathId) {
    public static RouteName of(RouteId route) {
        RouteKey key = route.key();
        return new RouteName(Objects.toString(route.prefix(), null), Objects.toString(key.rd(), null), key.pathId());
    }
}
