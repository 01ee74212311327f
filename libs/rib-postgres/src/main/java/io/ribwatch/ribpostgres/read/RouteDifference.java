package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.vertx.mutiny.sqlclient.Row;
import org.jspecify.annotations.Nullable;

/** Two versions of one route. A version is null if the route was not in its table. */
public record RouteDifference(
        RouteId id,
        NamedTable table,
        @Nullable RouteVersion before,
        @Nullable RouteVersion after) {
    static RouteDifference of(Row row) {
        return new RouteDifference(
                Columns.routeId(row), NamedTable.of(row), version(row, "old_"), version(row, "new_"));
    }

    private static @Nullable RouteVersion version(Row row, String which) {
        return row.getValue(which + "attributes") == null ? null : RouteVersion.of(row, which);
    }
}
