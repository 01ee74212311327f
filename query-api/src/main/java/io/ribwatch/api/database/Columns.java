package io.ribwatch.api.database;

import io.ribwatch.wire.net.IpAddress;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Map;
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

    /** An address in the text of RFC 5952, from which PostgreSQL's differs within ::/96. */
    public static String address(String text) {
        return text.startsWith("::") ? IpAddress.parse(text).toString() : text;
    }
}
