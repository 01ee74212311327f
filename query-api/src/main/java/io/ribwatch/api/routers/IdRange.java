package io.ribwatch.api.routers;

import io.ribwatch.api.http.Query;
import io.ribwatch.api.http.Values;
import io.ribwatch.ribpostgres.read.Arguments;

/** The {@code :first}, {@code :last} and {@code :rows} of a list in order of ID. */
final class IdRange {
    private IdRange() {}

    static Arguments page(Query query) {
        return of(query.cursor(cursor -> cursor.number(0) + 1L).orElse(0L), Integer.MAX_VALUE, query.rows());
    }

    static Arguments only(String kind, String id) {
        int number = Values.id(kind, id);
        return of(number, number, 1);
    }

    private static Arguments of(long first, long last, int rows) {
        return new Arguments().with("first", first).with("last", last).with("rows", rows);
    }
}
