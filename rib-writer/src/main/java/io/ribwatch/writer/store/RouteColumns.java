package io.ribwatch.writer.store;

import io.ribwatch.rib.RouteKey;
import io.ribwatch.store.Columns;
import io.ribwatch.writer.rib.RouteId;
import io.vertx.core.buffer.Buffer;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** A route's primary key as columns: table ID, prefix and key. */
final class RouteColumns {
    private static final Buffer NO_BYTES = Buffer.buffer(0);

    private RouteColumns() {}

    static <T> UnaryOperator<Columns<T>> of(Function<T, RouteId> route) {
        return columns -> columns.integer(row -> route.apply(row).tableId())
                .text(row -> route.apply(row).prefix())
                .bytea(row -> bytes(route.apply(row).key()));
    }

    static Buffer bytes(RouteKey key) {
        return key.hex().isEmpty() ? NO_BYTES : Buffer.buffer(key.toBytes());
    }
}
