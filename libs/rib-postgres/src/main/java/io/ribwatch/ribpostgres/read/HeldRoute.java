package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.wire.attribute.Confederation;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;

/**
 * A route as its table holds it at some moment.
 *
 * @param since when this version appeared
 * @param stale the router has not confirmed it since its BMP connection was lost
 */
public record HeldRoute(RouteId id, RouteVersion version, Instant since, boolean stale) {
    static HeldRoute of(Row row, Confederation ours) {
        return new HeldRoute(
                Columns.routeId(row),
                RouteVersion.of(row, "", ours),
                Columns.time(row, "since"),
                row.getBoolean("stale"));
    }
}
