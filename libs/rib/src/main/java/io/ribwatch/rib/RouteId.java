package io.ribwatch.rib;

import io.ribwatch.wire.net.Prefix;
import org.jspecify.annotations.Nullable;

/**
 * What identifies a route.
 *
 * @param prefix null for a route that has no IP prefix, as in BGP-LS
 */
public record RouteId(TableId table, @Nullable Prefix prefix, RouteKey key) {}
