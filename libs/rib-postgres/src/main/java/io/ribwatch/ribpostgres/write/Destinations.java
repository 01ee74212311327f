package io.ribwatch.ribpostgres.write;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.wire.net.Prefix;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The numbers of the destinations that one transaction names. */
final class Destinations {
    private record Name(@Nullable Prefix prefix, RouteKey key) implements Comparable<Name> {
        @Override
        public int compareTo(Name other) {
            int order = prefix == null || other.prefix == null
                    ? Boolean.compare(prefix != null, other.prefix != null)
                    : prefix.compareTo(other.prefix);
            return order != 0 ? order : key.hex().compareTo(other.key.hex());
        }

        boolean isIpv4() {
            return prefix != null && !prefix.address().v6();
        }
    }

    private final Sql sql;
    private final SharedRows.Known known;
    private final Numbering numbering;

    /** What the cache lacked; {@link NumberCache#ABSENT} for what the database lacks too. */
    private final Map<Name, Integer> learned = new HashMap<>();

    Destinations(Sql sql, SharedRows.Known known, Numbering numbering) {
        this.sql = sql;
        this.known = known;
        this.numbering = numbering;
    }

    /** {@link NumberCache#ABSENT} for one that no table has a route to. */
    int[] find(List<RouteId> routes) {
        return numbers(routes, false);
    }

    int[] findOrCreate(List<RouteId> routes) {
        return numbers(routes, true);
    }

    private int[] numbers(List<RouteId> routes, boolean create) {
        long[] keys = new long[2 * routes.size()];
        for (int i = 0; i < keys.length; i++) {
            RouteId route = routes.get(i / 2);
            keys[i] = known.key(i % 2, route.prefix(), route.key());
        }
        int[] numbers = known.destinations.get(keys);
        Set<Name> missed = new LinkedHashSet<>();
        for (int i = 0; i < numbers.length; i++) {
            if (numbers[i] == NumberCache.ABSENT) {
                missed.add(name(routes.get(i)));
            }
        }
        // What was absent may have come with a peer that was taken over since. Creating it finds that out by itself.
        lookUp(missed.stream()
                .filter(name -> create ? !learned.containsKey(name) : number(name) == NumberCache.ABSENT)
                .sorted()
                .toList());
        if (create) {
            create(missed.stream()
                    .filter(name -> number(name) == NumberCache.ABSENT)
                    .toList());
        }
        for (int i = 0; i < numbers.length; i++) {
            numbers[i] = numbers[i] == NumberCache.ABSENT ? number(name(routes.get(i))) : numbers[i];
        }
        return numbers;
    }

    private static Name name(RouteId route) {
        return new Name(route.prefix(), route.key());
    }

    private int number(Name name) {
        return learned.getOrDefault(name, NumberCache.ABSENT);
    }

    private void lookUp(List<Name> names) {
        if (names.isEmpty()) {
            return;
        }
        Integer[] numbers = sql.one("""
                SELECT array_agg(coalesce((SELECT number FROM destination d WHERE d.prefix = u.prefix AND d.key = u.key), -1) ORDER BY n)
                FROM unnest($1::inet[], $2::bytea[]) WITH ORDINALITY u (prefix, key, n)
                """, columns(names).toParameters()).getArrayOfIntegers(0);
        for (int i = 0; i < numbers.length; i++) {
            learned.put(names.get(i), numbers[i]);
        }
        if (known.collecting) {
            columns(names).write(sql, "INSERT INTO pinned_prefix SELECT unnest($1::inet[]), unnest($2::bytea[])");
        }
    }

    /** Numbers follow the order of sight, but rows are inserted in sorted order, so that writers never wait in a circle. */
    private void create(List<Name> names) {
        if (names.isEmpty()) {
            return;
        }
        names.stream().collect(Collectors.partitioningBy(Name::isIpv4)).forEach((ipv4, some) -> {
            long[] numbers = (ipv4 ? numbering.ipv4 : numbering.others).take(sql, some.size());
            for (int i = 0; i < numbers.length; i++) {
                learned.put(some.get(i), (int) numbers[i]);
            }
        });
        Set<Integer> inserted = Set.of(sql.one(
                        """
                WITH inserted AS (
                    INSERT INTO destination (prefix, key, number) SELECT unnest($1::inet[]), unnest($2::bytea[]), unnest($3::integer[])
                    ON CONFLICT (prefix, key) DO NOTHING RETURNING number)
                SELECT coalesce(array_agg(number), '{}') FROM inserted
                """,
                        columns(names.stream().sorted().toList())
                                .integer(this::number)
                                .toParameters())
                .getArrayOfIntegers(0));
        lookUp(names.stream().filter(name -> !inserted.contains(number(name))).toList());
    }

    private static Columns<Name> columns(List<Name> names) {
        return new Columns<>(names).and(RouteColumns.of(Name::prefix, Name::key));
    }

    /** The routes of a table to these destinations, in the same order. */
    List<RouteId> routes(TableId table, List<Integer> numbers) {
        return sql.rows("""
                SELECT text(prefix), key FROM unnest($1::integer[]) WITH ORDINALITY u (number, n) JOIN destination USING (number) ORDER BY n
                """, (Object) numbers.toArray(Integer[]::new))
                .map(row -> RouteColumns.read(table, row.getString(0), row.getBuffer(1)))
                .toList();
    }

    /** Once the transaction has committed. */
    void remember() {
        learned.forEach((name, number) -> {
            if (number != NumberCache.ABSENT) {
                known.destinations.put(
                        known.key(0, name.prefix, name.key), known.key(1, name.prefix, name.key), number);
            }
        });
    }
}
