package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.wire.attribute.Confederation;
import io.vertx.mutiny.sqlclient.Row;
import org.jspecify.annotations.Nullable;

/** Two versions of one route. A version is null if the route was not in its table. */
public record RouteDifference(
        RouteId id,
        NamedTable table,
        @Nullable RouteVersion before,
        @Nullable RouteVersion after) {
    static RouteDifference of(Row row, Confederation ours) {
        return new RouteDifference(
                Columns.routeId(row), NamedTable.of(row), version(row, "old_", ours), version(row, "new_", ours));
    }

    private static @Nullable RouteVersion version(Row row, String which, Confederation ours) {
        return row.getValue(which + "attributes") == null ? null : RouteVersion.of(row, which, ours);
    }
}
