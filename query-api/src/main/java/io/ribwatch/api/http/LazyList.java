package io.ribwatch.api.http;

import java.util.AbstractList;
import java.util.List;
import java.util.RandomAccess;
import java.util.function.Function;

/**
 * Makes an item from its row each time it is asked for. A route's item can take ten times the heap of its row, since each
 * community and each AS becomes an object, so an answer keeps only the rows.
 */
public final class LazyList<R, T> extends AbstractList<T> implements RandomAccess {
    private final List<R> rows;
    private final Function<R, T> item;

    public LazyList(List<R> rows, Function<R, T> item) {
        this.rows = rows;
        this.item = item;
    }

    @Override
    public T get(int index) {
        return item.apply(rows.get(index));
    }

    @Override
    public int size() {
        return rows.size();
    }
}
