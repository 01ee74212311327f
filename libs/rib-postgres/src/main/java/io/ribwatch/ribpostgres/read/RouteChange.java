package io.ribwatch.ribpostgres.read;

import io.ribwatch.wire.attribute.Confederation;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * One change to one route.
 *
 * @param cause why Ribwatch withdrew a route that the router did not
 */
public record RouteChange(
        Instant time, RouteDifference difference, @Nullable String cause) {
    static RouteChange of(Row row, Confederation ours) {
        return new RouteChange(Columns.time(row, "time"), RouteDifference.of(row, ours), row.getString("cause"));
    }
}
