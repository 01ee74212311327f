package io.ribwatch.api.routes;

import io.ribwatch.api.http.Cursor;
import io.ribwatch.api.http.Query;
import io.ribwatch.rib.RouteId;
import io.ribwatch.ribpostgres.read.Columns;
import java.util.HexFormat;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A route's place in a list, as a cursor's first three fields. */
public final class RouteCursor {
    private RouteCursor() {}

    public static Cursor of(RouteId route, Object... more) {
        return Cursor.of(Stream.concat(
                        Stream.of(
                                route.table(),
                                Columns.prefixText(route),
                                route.key().hex()),
                        Stream.of(more))
                .toArray());
    }

    public static RouteId read(Cursor cursor) {
        HexFormat hex = HexFormat.of();
        return Columns.routeId(cursor.number(0), cursor.text(1), hex.formatHex(hex.parseHex(cursor.text(2))));
    }

    /** The last route of the page before; null on the first. */
    public static @Nullable RouteId after(Query query) {
        return query.cursor(RouteCursor::read).orElse(null);
    }
}
