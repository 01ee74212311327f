package io.ribwatch.ribpostgres.write;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.RouteKey;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.query.PrefixMatch;
import io.ribwatch.rib.rules.PendingRoute;
import io.ribwatch.rib.rules.RibStore;
import io.ribwatch.rib.rules.Version;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes the route table. Only the owner of a partition touches its rows, so their addresses hold. */
final class RouteRows {

    private RouteRows() {}

    static List<PendingRoute> find(Sql sql, List<RouteId> routes) {
        return sql.rows(
                        """
                SELECT r.ctid::text, to_micros(r.since), r.attributes, r.detail::text, r.generation, u.n::integer
                FROM unnest($1::integer[], $2::inet[], $3::bytea[]) WITH ORDINALITY u(table_id, prefix, key, n)
                JOIN route r ON r.table_id = u.table_id AND r.prefix = u.prefix AND r.key = u.key
                """,
                        new Columns<>(routes).and(RouteColumns.of(id -> id)).toParameters())
                .map(row -> pending(routes.get(row.getInteger(5) - 1), row))
                .toList();
    }

    static RibStore.Scan scan(Sql sql, TableId table, @Nullable RouteId start, int rows, int below) {
        RouteId from = requireNonNullElse(start, new RouteId(table, PrefixMatch.FIRST, RouteKey.EMPTY));
        List<PendingRoute> found = new ArrayList<>();
        RouteId last = null;
        // The last row of a step is the first of the next, unless it was swept.
        for (Row row : sql.run(
                """
                SELECT address::text, to_micros(since), attributes, detail::text, generation, text(prefix), key, n = $5
                FROM (SELECT *, row_number() OVER (ORDER BY prefix, key) AS n
                      FROM (SELECT ctid AS address, * FROM route
                            WHERE table_id = $1 AND (prefix, key) >= ($2::inet, $3)
                            ORDER BY prefix, key LIMIT $5) step) numbered
                WHERE generation < $4 OR n = $5
                """, table.value(), RouteColumns.inet(from.prefix()), RouteColumns.bytes(from.key()), below, (long)
                        rows)) {
            RouteId id = RouteColumns.read(table, row.getString(5), row.getBuffer(6));
            if (row.getInteger(4) < below) {
                found.add(pending(id, row));
            }
            last = row.getBoolean(7) ? id : last;
        }
        return new RibStore.Scan(found, last);
    }

    private static PendingRoute pending(RouteId id, Row row) {
        Version version = new Version(
                row.getLong(1), row.getUUID(2), requireNonNullElse(row.getString(3), ""), row.getInteger(4));
        return new PendingRoute(id, version, row.getString(0));
    }

    static void write(Sql sql, Collection<PendingRoute> routes) {
        List<PendingRoute> inserted = new ArrayList<>();
        List<PendingRoute> updated = new ArrayList<>();
        List<String> deleted = new ArrayList<>();
        Map<Integer, List<String>> confirmed = new HashMap<>();
        for (PendingRoute route : routes) {
            Version version = route.current();
            if (Objects.equals(route.stored, version)) {
                continue;
            }
            if (version == null) {
                deleted.add(route.rowAddress);
            } else if (route.keepsVersion()) {
                confirmed
                        .computeIfAbsent(version.generation(), absent -> new ArrayList<>())
                        .add(route.rowAddress);
            } else {
                (route.stored == null ? inserted : updated).add(route);
            }
        }
        new Columns<>(deleted)
                .text(address -> address)
                .write(sql, "DELETE FROM route WHERE ctid = ANY ($1::text[]::tid[])");
        confirmed.forEach((generation, addresses) -> sql.run(
                "UPDATE route SET generation = $1 WHERE ctid = ANY ($2::text[]::tid[])",
                generation,
                addresses.toArray(String[]::new)));
        versions(updated).text(route -> route.rowAddress).write(sql, """
                UPDATE route
                SET since = from_micros(u.since), attributes = u.attributes, detail = u.detail::jsonb,
                    generation = u.generation
                FROM unnest($1::bigint[], $2::uuid[], $3::text[], $4::integer[], $5::text[])
                    u(since, attributes, detail, generation, address)
                WHERE route.ctid = u.address::tid
                """);
        versions(inserted).and(RouteColumns.of(route -> route.id)).write(sql, """
                INSERT INTO route (since, attributes, detail, generation, table_id, prefix, key)
                SELECT from_micros(since), attributes, detail::jsonb, generation, table_id, prefix, key
                FROM unnest($1::bigint[], $2::uuid[], $3::text[], $4::integer[], $5::integer[], $6::inet[], $7::bytea[])
                    u(since, attributes, detail, generation, table_id, prefix, key)
                """);
    }

    private static Columns<PendingRoute> versions(List<PendingRoute> routes) {
        return new Columns<>(RouteColumns.sorted(routes, route -> route.id))
                .bigint(route -> requireNonNull(route.current()).since())
                .uuid(route -> requireNonNull(route.current()).attributes())
                .text(route -> requireNonNull(route.current()).detail())
                .integer(route -> requireNonNull(route.current()).generation());
    }
}
