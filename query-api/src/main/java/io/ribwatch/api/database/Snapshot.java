package io.ribwatch.api.database;

import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;

/** The database at one instant: every statement of a request sees the same data. */
public final class Snapshot {
    private final SqlClient connection;

    Snapshot(SqlClient connection) {
        this.connection = connection;
    }

    public <T> Uni<List<T>> list(String sql, Arguments arguments, Function<Row, T> reader) {
        Arguments.Bound bound = arguments.bind(sql);
        return connection
                .preparedQuery(bound.sql())
                .execute(Tuple.from(bound.values()))
                .map(rows -> {
                    List<T> items = new ArrayList<>(rows.size());
                    for (Row row : rows) {
                        items.add(reader.apply(row));
                    }
                    return items;
                });
    }

    public <T> Uni<Optional<T>> first(String sql, Arguments arguments, Function<Row, T> reader) {
        return list(sql, arguments, reader).map(items -> items.stream().findFirst());
    }
}
