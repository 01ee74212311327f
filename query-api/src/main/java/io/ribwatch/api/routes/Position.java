package io.ribwatch.api.routes;

import io.ribwatch.api.http.Cursor;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.wire.net.Prefix;
import io.vertx.mutiny.sqlclient.Row;
import java.util.HexFormat;
import java.util.stream.Stream;

/**
 * A route's primary key, which is also its place in a list.
 *
 * @param key in hex
 */
public record Position(int table, String prefix, String key) {
    /** No route sorts before this. */
    public static final Position START = new Position(0, "0.0.0.0/0", "");

    public static Position of(Row row) {
        return new Position(row.getInteger("table_id"), row.getString("prefix_text"), row.getString("key_hex"));
    }

    /** Reads a cursor's first three fields. */
    public static Position of(Cursor cursor) {
        String prefix = cursor.text(1);
        return new Position(
                cursor.number(0),
                prefix.equals(RouteKey.NO_PREFIX)
                        ? prefix
                        : Prefix.parse(prefix).toString(),
                HexFormat.of().formatHex(HexFormat.of().parseHex(cursor.text(2))));
    }

    public Cursor cursor(Object... more) {
        return Cursor.of(
                Stream.concat(Stream.of(table, prefix, key), Stream.of(more)).toArray());
    }

    /** The first position after this one. */
    public Position successor() {
        return new Position(table, prefix, key + "00");
    }
}
