package io.ribwatch.ribpostgres.read;

import io.vertx.core.buffer.Buffer;
import io.vertx.core.json.JsonArray;
import io.vertx.core.json.JsonObject;
import io.vertx.mutiny.sqlclient.Row;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Collects one statement's rows as they arrive, and charges the heap of each to an allowance. At the first row that does
 * not fit it lets go of all, which makes room for other statements at once. It still weighs the rest, to tell how much
 * a second try needs.
 */
final class WeighedRows<T> {
    // Estimates for a 64-bit JVM with compressed pointers, rounded up.
    private static final int REFERENCE = 8;
    private static final int SCALAR = 24;
    private static final int TEXT = 48;
    private static final int MAP_ENTRY = 48;
    private static final int CONTAINER = 80;

    private final Allowance allowance;
    private final Function<Row, T> reader;
    private final List<T> items = new ArrayList<>();
    private long bytes;
    private boolean refused;

    WeighedRows(Allowance allowance, Function<Row, T> reader) {
        this.allowance = allowance;
        this.reader = reader;
    }

    void add(io.vertx.sqlclient.Row row) {
        long weight = CONTAINER;
        for (int column = 0; column < row.size(); column++) {
            weight += weigh(row.getValue(column));
        }
        if (!refused && !allowance.take(weight)) {
            refused = true;
            items.clear();
            allowance.release(bytes);
        }
        bytes += weight;
        if (refused) {
            allowance.overflowing(bytes);
        } else {
            items.add(reader.apply(Row.newInstance(row)));
        }
    }

    boolean isRefused() {
        return refused;
    }

    List<T> items() {
        if (refused) {
            throw new NoRoomException(bytes);
        }
        return items;
    }

    private static long weigh(@Nullable Object value) {
        if (value == null) {
            return REFERENCE;
        } else if (value instanceof String text) {
            return (long) TEXT + text.length();
        } else if (value instanceof Buffer buffer) {
            return (long) CONTAINER + buffer.length();
        } else if (value instanceof JsonObject object) {
            return weigh(object.getMap());
        } else if (value instanceof JsonArray array) {
            return weigh(array.getList());
        } else if (value instanceof Object[] array) {
            return weigh(Arrays.asList(array));
        } else if (value instanceof Map<?, ?> map) {
            return (long) MAP_ENTRY * map.size() + weigh(map.values());
        } else if (value instanceof Iterable<?> values) {
            long weight = CONTAINER;
            for (Object inner : values) {
                weight += weigh(inner);
            }
            return weight;
        }
        return REFERENCE + SCALAR;
    }
}
