package io.ribwatch.writer.store;

import io.ribwatch.schema.RouteKey;
import io.ribwatch.writer.rib.RouteId;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Turns rows into one array for each column, which {@code unnest} turns back: one statement writes them all. */
final class Columns<T> {
    private static final Buffer NO_BYTES = Buffer.buffer(0);

    private final Collection<T> rows;
    private final List<Object> arrays = new ArrayList<>();

    Columns(Collection<T> rows) {
        this.rows = rows;
    }

    Columns<T> integer(Function<T, @Nullable Integer> value) {
        return add(new Integer[rows.size()], value);
    }

    Columns<T> bigint(Function<T, @Nullable Long> value) {
        return add(new Long[rows.size()], value);
    }

    Columns<T> bool(Function<T, @Nullable Boolean> value) {
        return add(new Boolean[rows.size()], value);
    }

    Columns<T> uuid(Function<T, @Nullable UUID> value) {
        return add(new UUID[rows.size()], value);
    }

    /** Empty text becomes null. */
    Columns<T> text(Function<T, @Nullable String> value) {
        return add(new String[rows.size()], row -> {
            String text = value.apply(row);
            return text == null || text.isEmpty() ? null : text;
        });
    }

    /** Three columns: table ID, prefix and key. */
    Columns<T> route(Function<T, RouteId> route) {
        return integer(row -> route.apply(row).tableId())
                .text(row -> route.apply(row).prefix())
                .add(new Buffer[rows.size()], row -> bytes(route.apply(row).key()));
    }

    static Buffer bytes(RouteKey key) {
        return key.hex().isEmpty() ? NO_BYTES : Buffer.buffer(key.toBytes());
    }

    /** Runs the statement, unless there are no rows. */
    void write(Sql sql, String statement) {
        if (!rows.isEmpty()) {
            sql.run(statement, toParameters());
        }
    }

    Object[] toParameters() {
        return arrays.toArray();
    }

    private Columns<T> add(@Nullable Object[] array, Function<T, ? extends @Nullable Object> value) {
        int index = 0;
        for (T row : rows) {
            array[index++] = value.apply(row);
        }
        arrays.add(array);
        return this;
    }
}
