package io.ribwatch.api.routes;

import io.quarkus.runtime.annotations.RegisterForReflection;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.net.Prefix;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** What tells a route from the others of its table, apart from its {@code nlri}. */
@RegisterForReflection
public record RouteName(
        @Schema(description = "Null for a route that has no IP prefix.") @Nullable
        String prefix,

        @Nullable String rd,
        long pathId) {
    public static RouteName of(Position position) {
        RouteKey key = new RouteKey(position.key());
        RouteDistinguisher rd = key.rd();
        return new RouteName(
                position.prefix().equals(RouteKey.NO_PREFIX)
                        ? null
                        : Prefix.parse(position.prefix()).toString(),
                rd == null ? null : rd.toString(),
                key.pathId());
    }
}
