package io.ribwatch.ribpostgres.read;

import io.smallrye.mutiny.Uni;
import io.smallrye.mutiny.vertx.UniHelper;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.stream.Collector;

/** The database at one instant: every statement of a request sees the same data. */
public final class Snapshot {
    private final SqlClient connection;

    private final BooleanSupplier abandoned;
    private final Allowance allowance;
    private boolean keepsPlans;

    /** @param connection in a transaction of repeatable reads, or to a database that nobody changes meanwhile */
    public Snapshot(SqlClient connection) {
        this(connection, () -> false, Allowance.unlimited());
    }

    /**
     * @param abandoned tells when nobody waits for the answer any more, so that no further statement is sent
     * @param allowance a statement whose rows do not fit into this fails with {@link NoRoomException}
     */
    public Snapshot(SqlClient connection, BooleanSupplier abandoned, Allowance allowance) {
        this.abandoned = abandoned;
        this.connection = connection;
        this.allowance = allowance;
    }

    /** The same instant, for statements whose rows are charged elsewhere. */
    public Snapshot within(Allowance other) {
        return new Snapshot(connection, abandoned, other);
    }

    /**
     * From here on, a statement keeps one plan for each connection. That suits look-ups by key: their plan is the same for
     * all arguments, and takes longer to make than to run.
     */
    public Uni<Void> keepPlans() {
        if (keepsPlans) {
            return Uni.createFrom().voidItem();
        }
        keepsPlans = true;
        return connection
                .query("SELECT set_config('plan_cache_mode', 'force_generic_plan', true)")
                .execute()
                .replaceWithVoid();
    }

    public <T> Uni<List<T>> list(String sql, Arguments arguments, Function<Row, T> reader) {
        if (abandoned.getAsBoolean()) {
            return Uni.createFrom().failure(new CancellationException("nobody waits for the answer"));
        }
        Arguments.Bound bound = arguments.bind(sql);
        return Uni.createFrom().deferred(() -> {
            WeighedRows<T> rows = new WeighedRows<>(allowance, reader);
            return UniHelper.toUni(connection
                            .getDelegate()
                            .preparedQuery(bound.sql())
                            .collecting(Collector.of(() -> rows, WeighedRows::add, (one, same) -> one))
                            .execute(Tuple.from(bound.values()).getDelegate()))
                    .replaceWithVoid()
                    // The allowance may have had the statement cancelled.
                    .onFailure(failure -> rows.isRefused())
                    .recoverWithNull()
                    .map(ended -> rows.items());
        });
    }

    public Uni<List<Row>> rows(String sql, Arguments arguments) {
        return list(sql, arguments, row -> row);
    }

    /** For a statement that always has a row. */
    public Uni<Row> one(String sql, Arguments arguments) {
        return rows(sql, arguments).map(rows -> rows.get(0));
    }

    public <T> Uni<Optional<T>> first(String sql, Arguments arguments, Function<Row, T> reader) {
        return list(sql, arguments, reader).map(items -> items.stream().findFirst());
    }
}
