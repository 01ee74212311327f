package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads columns as the API shows them. Addresses are selected as text: the driver turns mapped IPv6 into IPv4. */
public final class Columns {
    private Columns() {}

    public static Instant time(Row row, String column) {
        return row.getOffsetDateTime(column).toInstant();
    }

    public static @Nullable Instant optionalTime(Row row, String column) {
        OffsetDateTime time = row.getOffsetDateTime(column);
        return time == null ? null : time.toInstant();
    }

    /** A JSON object, which is empty for null. */
    public static Map<String, Object> object(Row row, String column) {
        return row.getValue(column) instanceof JsonObject object ? object.getMap() : Map.of();
    }

    /** The objects of a JSON array, which is empty for null. */
    public static <T> List<T> objects(Row row, String column, Function<JsonObject, T> reader) {
        return row.getValue(column) instanceof JsonArray array
                ? IntStream.range(0, array.size())
                        .mapToObj(array::getJsonObject)
                        .map(reader)
                        .toList()
                : List.of();
    }

    /** Reads {@code table_id}, {@code prefix_text} and {@code key_hex}. */
    public static RouteId routeId(Row row) {
        return routeId(row.getInteger("table_id"), row.getString("prefix_text"), row.getString("key_hex"));
    }

    /** @throws IllegalArgumentException if the prefix is not one that {@link #prefixText} gives */
    public static RouteId routeId(int table, String prefix, String keyHex) {
        return new RouteId(
                new TableId(table),
                prefix.equals(RouteKey.NO_PREFIX) ? null : Prefix.parse(prefix),
                new RouteKey(keyHex));
    }

    public static String prefixText(RouteId route) {
        return Objects.toString(route.prefix(), RouteKey.NO_PREFIX);
    }

    /** An address in the text of RFC 5952, from which PostgreSQL's differs within ::/96. */
    public static String address(String text) {
        return text.startsWith("::") ? IpAddress.parse(text).toString() : text;
    }
}
