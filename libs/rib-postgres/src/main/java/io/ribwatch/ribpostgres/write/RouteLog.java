package io.ribwatch.ribpostgres.write;

import io.ribwatch.rib.rules.Batch;
import io.ribwatch.rib.rules.Version;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes what a batch did to single routes: its changes, and which routes a re-dump has repeated. */
record RouteLog(Sql sql, Destinations destinations, AttributeRows sets) {
    private static final int SHELF_BITS = 16;

    private record Change(Batch.HistoryRow row, int destination) {}

    /** Neighbouring destinations of one block, whose routes were repeated at one time. */
    private static final class Run {
        final int first;
        final long time;
        int count;

        Run(int first, long time) {
            this.first = first;
            this.time = time;
        }

        boolean goesOnWith(int destination, long at) {
            return destination == first + count && destination % RouteBlock.SIZE != 0 && at == time;
        }
    }

    void write(Batch batch) {
        writeChanges(batch.history);
        batch.confirmations.values().forEach(this::writeConfirmations);
    }

    private void writeChanges(List<Batch.HistoryRow> history) {
        int[] numbers = destinations.findOrCreate(
                history.stream().map(Batch.HistoryRow::route).toList());
        new Columns<>(IntStream.range(0, numbers.length)
                        .mapToObj(i -> new Change(history.get(i), numbers[i]))
                        .toList())
                .bigint(change -> change.row.time())
                .bigint(change ->
                        change.row.before() == null ? null : change.row.before().since())
                .bigint(change -> change.row.oldUntil())
                .bigint(change -> set(change.row.before()))
                .bigint(change -> set(change.row.after()))
                .integer(change -> change.row.route().table().value())
                .integer(Change::destination)
                .text(change ->
                        change.row.before() == null ? null : change.row.before().detail())
                .text(change ->
                        change.row.after() == null ? null : change.row.after().detail())
                .text(change -> change.row.cause())
                .write(sql, """
                        INSERT INTO route_history (time, old_since, old_until, old_attributes, new_attributes, table_id, destination,
                            old_detail, new_detail, cause)
                        SELECT from_micros(time), from_micros(since), from_micros(until), old, new, table_id, destination,
                            old_detail::jsonb, new_detail::jsonb, cause
                        FROM (SELECT unnest($1::bigint[]), unnest($2::bigint[]), unnest($3::bigint[]), unnest($4::bigint[]),
                                  unnest($5::bigint[]), unnest($6::integer[]), unnest($7::integer[]), unnest($8::text[]),
                                  unnest($9::text[]), unnest($10::text[])
                            ) u (time, since, until, old, new, table_id, destination, old_detail, new_detail, cause)
                        """);
    }

    private @Nullable Long set(@Nullable Version version) {
        return version == null ? null : sets.id(version.attributes());
    }

    /** @param routes of one table, in order of time */
    private void writeConfirmations(List<Batch.Confirmation> routes) {
        int[] numbers = destinations.findOrCreate(
                routes.stream().map(Batch.Confirmation::route).toList());
        Map<Integer, List<Run>> shelves = new HashMap<>();
        Run run = null;
        for (int i = 0; i < numbers.length; i++) {
            if (run == null || !run.goesOnWith(numbers[i], routes.get(i).time())) {
                run = new Run(numbers[i], routes.get(i).time());
                shelves.computeIfAbsent(run.first >> SHELF_BITS, shelf -> new ArrayList<>())
                        .add(run);
            }
            run.count++;
        }
        sql.forEach(
                shelves.values(),
                """
                INSERT INTO route_return (time, since, table_id, shelf, firsts, counts, times)
                VALUES (from_micros($1), from_micros($2), $3, $4, $5, $6, $7)
                """,
                runs -> Sql.values(
                        runs.get(runs.size() - 1).time,
                        runs.get(0).time,
                        routes.get(0).route().table().value(),
                        runs.get(0).first >> SHELF_BITS,
                        runs.stream().map(one -> one.first).toArray(Integer[]::new),
                        runs.stream().map(one -> (short) one.count).toArray(Short[]::new),
                        runs.stream().map(one -> one.time).toArray(Long[]::new)));
    }
}
