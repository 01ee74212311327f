package io.ribwatch.store;

import io.vertx.core.buffer.Buffer;
import io.vertx.pgclient.data.Inet;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Turns rows into one array for each column, which {@code unnest} turns back: one statement writes them all. */
public final class Columns<T> {
    private final Collection<T> rows;
    private final List<@Nullable Object[]> arrays = new ArrayList<>();
    private final List<Function<T, ? extends @Nullable Object>> values = new ArrayList<>();

    public Columns(Collection<T> rows) {
        this.rows = rows;
    }

    public Columns<T> integer(Function<T, @Nullable Integer> value) {
        return add(new Integer[rows.size()], value);
    }

    public Columns<T> bigint(Function<T, @Nullable Long> value) {
        return add(new Long[rows.size()], value);
    }

    public Columns<T> bool(Function<T, @Nullable Boolean> value) {
        return add(new Boolean[rows.size()], value);
    }

    public Columns<T> uuid(Function<T, @Nullable UUID> value) {
        return add(new UUID[rows.size()], value);
    }

    /** Empty text becomes null. */
    public Columns<T> text(Function<T, @Nullable String> value) {
        return add(new String[rows.size()], row -> {
            String text = value.apply(row);
            return text == null || text.isEmpty() ? null : text;
        });
    }

    public Columns<T> inet(Function<T, Inet> value) {
        return add(new Inet[rows.size()], value);
    }

    public Columns<T> bytea(Function<T, Buffer> value) {
        return add(new Buffer[rows.size()], value);
    }

    /** Adds a group of columns. */
    public Columns<T> and(UnaryOperator<Columns<T>> group) {
        return group.apply(this);
    }

    /** Runs the statement, unless there are no rows. */
    public void write(Sql sql, String statement) {
        if (!rows.isEmpty()) {
            sql.write(statement, toParameters());
        }
    }

    public Object[] toParameters() {
        // Row by row: a batch is larger than the CPU's cache, and this fetches each row once.
        int index = 0;
        for (T row : rows) {
            for (int column = 0; column < values.size(); column++) {
                arrays.get(column)[index] = values.get(column).apply(row);
            }
            index++;
        }
        return arrays.toArray();
    }

    private Columns<T> add(@Nullable Object[] array, Function<T, ? extends @Nullable Object> value) {
        values.add(value);
        arrays.add(array);
        return this;
    }
}
