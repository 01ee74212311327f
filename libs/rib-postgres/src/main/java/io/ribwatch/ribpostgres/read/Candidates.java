package io.ribwatch.ribpostgres.read;

import io.ribwatch.rib.RouteId;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The destinations that one step of a search looks at, table by table and in order of prefix. */
final class Candidates {
    /** The next destinations of all, by the arguments of {@link #stretch}. */
    static final String STRETCH = """
            SELECT * FROM rib_internal_destination
            WHERE prefix BETWEEN greatest((:lows::text[])[1]::inet, :lowest::text::inet, :last_prefix::text::inet)
                AND least((:highs::text[])[1]::inet, :highest::text::inet)
                AND ((prefix, key) > (:last_prefix::text::inet, decode(:last_key, 'hex')) OR :from_start) IS TRUE
            ORDER BY prefix, key LIMIT (SELECT :most::integer)""";

    private static final String WALK = """
            SELECT coalesce(array_agg(number) FILTER (WHERE key_passes(:filter, prefix, key)), '{}') AS numbers,
                (array_agg(number))[:most::integer] AS last
            FROM (%s) d
            """.formatted(STRETCH);

    private static final String GATHER = """
            WITH gathered AS MATERIALIZED (
                SELECT asked.id, v.destination FROM unnest(:tables::integer[]) AS asked (id), LATERAL (%s OFFSET 0) v LIMIT :most::integer + 1)
            SELECT (SELECT count(*) FROM gathered) <= :most AS whole, coalesce(array_agg(id), '{}') AS tables,
                coalesce(array_agg(number), '{}') AS numbers
            FROM (SELECT DISTINCT ON (id, prefix, key) id, number
                  FROM gathered, LATERAL (SELECT * FROM rib_internal_destination WHERE number = destination OFFSET 0) d
                  WHERE (SELECT count(*) FROM gathered) <= :most
                      AND prefix BETWEEN (:lows::text[])[1]::inet AND (:highs::text[])[1]::inet AND key_passes(:filter, prefix, key)
                      AND (id, prefix, key) > (:last_table::integer, :last_prefix::text::inet, decode(:last_key, 'hex'))
                  ORDER BY id, prefix, key) d
            """;

    private static final String HOLDERS = """
            SELECT coalesce(array_agg(table_id), '{}') AS tables, coalesce(array_agg(number), '{}') AS numbers
            FROM (SELECT DISTINCT ON (table_id, place) table_id, number
                  FROM unnest(:numbers::integer[]) WITH ORDINALITY AS asked (number, place), LATERAL (
                      SELECT table_id FROM rib_internal_block
                      WHERE block = number >> 6 AND table_id BETWEEN :low_table::integer AND :high_table::integer
                          AND rib_internal_place(slots, number) > 0
                          AND (:groups::bigint[] IS NULL OR attributes[rib_internal_place(slots, number)] >> 4 IN (SELECT unnest(:groups)))
                      UNION ALL
                      SELECT table_id FROM rib_internal_change
                      WHERE destination = number AND table_id BETWEEN :low_table AND :high_table AND (time > :since::timestamptz) IS TRUE
                      OFFSET 0) v
                  WHERE (table_id IN (SELECT unnest(:tables::integer[]))) IS TRUE AND (table_id > :low_table OR place > :passed::integer)
                  ORDER BY table_id, place) d
            """;

    /** @param last the destination at which it ended, or null if the table can have no more */
    record Walk(Candidates candidates, @Nullable Integer last) {}

    private final List<Integer> tables = new ArrayList<>();
    private final List<Integer> firsts = new ArrayList<>();
    private final List<Integer> numbers = new ArrayList<>();

    private Candidates() {}

    static Arguments stretch(Arguments search, ChosenTable table, @Nullable RouteId after, int most) {
        return new Arguments()
                .with(search)
                .with(SqlFilter.last(after))
                .with("from_start", after == null)
                .with("lowest", table.lowest())
                .with("highest", table.highest())
                .with("most", most);
    }

    /** The next destinations of all, whether the table has them or not. That suits a table that has many of them. */
    static Uni<Walk> walk(Snapshot snapshot, Arguments search, ChosenTable table, @Nullable RouteId after, int most) {
        return snapshot.one(WALK, stretch(search, table, after, most)).map(row -> {
            Candidates found = new Candidates();
            Stream.of(row.getArrayOfIntegers("numbers")).forEach(number -> found.add(table.id(), number));
            return new Walk(found, row.getInteger("last"));
        });
    }

    /**
     * All that some tables have after a route, sorted. Null if they have more than {@code most} in all.
     *
     * @param ofTable a query for the {@code destination}s of the table {@code asked.id}
     */
    static Uni<@Nullable Candidates> gather(
            Snapshot snapshot,
            Arguments search,
            String ofTable,
            List<ChosenTable> tables,
            @Nullable RouteId after,
            int most) {
        Arguments arguments = new Arguments()
                .with(search)
                .with(SqlFilter.last(after))
                .with("tables", ids(tables))
                .with("most", most);
        return snapshot.one(GATHER.formatted(ofTable), arguments).map(row -> row.getBoolean("whole") ? of(row) : null);
    }

    /** Of the listed destinations, those that each table has had a route to from {@code :since} on, perhaps in {@code :groups}. The first table skips some. */
    static Uni<Candidates> held(
            Snapshot snapshot, Arguments search, List<ChosenTable> tables, Integer[] listed, int skipped) {
        Arguments arguments = new Arguments()
                .with(search)
                .with("tables", ids(tables))
                .with("low_table", tables.get(0).id())
                .with("high_table", tables.get(tables.size() - 1).id())
                .with("numbers", listed)
                .with("passed", skipped);
        return snapshot.one(HOLDERS, arguments).map(Candidates::of);
    }

    /** Every listed destination for each table. */
    static Candidates all(List<ChosenTable> tables, Integer[] listed, int skipped) {
        Candidates all = new Candidates();
        for (int n = 0; n < tables.size(); n++) {
            for (int place = n == 0 ? skipped : 0; place < listed.length; place++) {
                all.add(tables.get(n).id(), listed[place]);
            }
        }
        return all;
    }

    static Integer[] ids(List<ChosenTable> tables) {
        return tables.stream().map(ChosenTable::id).toArray(Integer[]::new);
    }

    /** The route of a table to a destination. */
    static Uni<RouteId> route(Snapshot snapshot, int table, int destination) {
        return snapshot.one(
                        "SELECT prefix::text, encode(key, 'hex') FROM rib_internal_destination WHERE number = :number::integer",
                        new Arguments().with("number", destination))
                .map(row -> Columns.routeId(table, row.getString(0), row.getString(1)));
    }

    private static Candidates of(Row row) {
        Candidates found = new Candidates();
        Integer[] ids = row.getArrayOfIntegers("tables");
        Integer[] destinations = row.getArrayOfIntegers("numbers");
        for (int i = 0; i < ids.length; i++) {
            found.add(ids[i], destinations[i]);
        }
        return found;
    }

    private void add(int table, Integer number) {
        numbers.add(number);
        if (tables.isEmpty() || tables.get(tables.size() - 1) != table) {
            tables.add(table);
            firsts.add(numbers.size());
        }
    }

    boolean isEmpty() {
        return numbers.isEmpty();
    }

    /** {@code :destinations}, of which each of {@code :tables} has those from its place in {@code :firsts} to that in {@code :lasts}. */
    Arguments arguments() {
        return new Arguments()
                .with("destinations", numbers.toArray(Integer[]::new))
                .with("tables", tables.toArray(Integer[]::new))
                .with("firsts", firsts.toArray(Integer[]::new))
                .with(
                        "lasts",
                        Stream.concat(firsts.stream().skip(1).map(first -> first - 1), Stream.of(numbers.size()))
                                .toArray(Integer[]::new));
    }
}
