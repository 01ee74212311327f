package io.ribwatch.writer.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.rib.RouteKey;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.ribwatch.writer.rib.RouteId;
import io.ribwatch.writer.rib.Slot;
import io.ribwatch.writer.rib.Table;
import io.ribwatch.writer.rib.Version;
import io.vertx.sqlclient.Row;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Reads and writes the route table. Only the owner of a partition touches its rows, so their addresses hold. */
final class RouteRows {
    /** How many rows one step of a sweep looks at. */
    static final int SWEEP_STEP = 20_000;

    private static final RouteId BEFORE_ALL = new RouteId(0, "0.0.0.0/0", RouteKey.EMPTY);

    /** @param last the last row looked at, or null if the table has no more */
    record SweepStep(List<Slot> condemned, @Nullable RouteId last) {}

    private RouteRows() {}

    static List<Slot> find(Sql sql, List<RouteId> routes) {
        List<Slot> found = new ArrayList<>();
        for (Row row : sql.run(
                """
                SELECT r.ctid::text, to_micros(r.since), r.attributes, r.detail::text, r.generation, u.n::integer
                FROM unnest($1::integer[], $2::text[], $3::bytea[]) WITH ORDINALITY u(table_id, prefix, key, n)
                JOIN route r ON r.table_id = u.table_id AND r.prefix = u.prefix::inet AND r.key = u.key
                """, new Columns<>(routes).and(RouteColumns.of(id -> id)).toParameters())) {
            found.add(slot(routes.get(row.getInteger(5) - 1), row));
        }
        return found;
    }

    static SweepStep nextToSweep(Sql sql, Table table) {
        RouteId from = requireNonNullElse(table.sweptTo, BEFORE_ALL);
        int below = table.condemnedBelow();
        List<Slot> condemned = new ArrayList<>();
        RouteId last = null;
        // The last row of a step is the first of the next, unless it was swept.
        for (Row row :
                sql.run("""
                SELECT address::text, to_micros(since), attributes, detail::text, generation, text(prefix), key, n = $5
                FROM (SELECT *, row_number() OVER (ORDER BY prefix, key) AS n
                      FROM (SELECT ctid AS address, * FROM route
                            WHERE table_id = $1 AND (prefix, key) >= ($2::text::inet, $3)
                            ORDER BY prefix, key LIMIT $5) step) numbered
                WHERE generation < $4 OR n = $5
                """, table.id, from.prefix(), RouteColumns.bytes(from.key()), below, (long) SWEEP_STEP)) {
            RouteId id = new RouteId(
                    table.id, row.getString(5), RouteKey.of(row.getBuffer(6).getBytes()));
            if (row.getInteger(4) < below) {
                condemned.add(slot(id, row));
            }
            last = row.getBoolean(7) ? id : last;
        }
        return new SweepStep(condemned, last);
    }

    private static Slot slot(RouteId id, Row row) {
        Version version = new Version(
                row.getLong(1), row.getUUID(2), requireNonNullElse(row.getString(3), ""), row.getInteger(4));
        return new Slot(id, version, row.getString(0));
    }

    static void write(Sql sql, Collection<Slot> slots) {
        List<Slot> inserted = new ArrayList<>();
        List<Slot> updated = new ArrayList<>();
        List<Slot> deleted = new ArrayList<>();
        for (Slot slot : slots) {
            if (!Objects.equals(slot.stored, slot.current)) {
                (slot.stored == null ? inserted : slot.current == null ? deleted : updated).add(slot);
            }
        }
        Comparator<Slot> byRoute = Comparator.comparing(slot -> slot.id, RouteId.LOCALITY);
        inserted.sort(byRoute);
        updated.sort(byRoute);
        new Columns<>(deleted).text(slot -> slot.rowAddress).write(sql, """
                DELETE FROM route USING unnest($1::text[]) u(address) WHERE route.ctid = u.address::tid
                """);
        versions(updated).text(slot -> slot.rowAddress).write(sql, """
                UPDATE route
                SET since = from_micros(u.since), attributes = u.attributes, detail = u.detail::jsonb,
                    generation = u.generation
                FROM unnest($1::bigint[], $2::uuid[], $3::text[], $4::integer[], $5::text[])
                    u(since, attributes, detail, generation, address)
                WHERE route.ctid = u.address::tid
                """);
        versions(inserted).and(RouteColumns.of(slot -> slot.id)).write(sql, """
                INSERT INTO route (since, attributes, detail, generation, table_id, prefix, key)
                SELECT from_micros(since), attributes, detail::jsonb, generation, table_id, prefix::inet, key
                FROM unnest($1::bigint[], $2::uuid[], $3::text[], $4::integer[], $5::integer[], $6::text[], $7::bytea[])
                    u(since, attributes, detail, generation, table_id, prefix, key)
                """);
    }

    private static Columns<Slot> versions(List<Slot> slots) {
        return new Columns<>(slots)
                .bigint(slot -> requireNonNull(slot.current).since())
                .uuid(slot -> requireNonNull(slot.current).attributes())
                .text(slot -> requireNonNull(slot.current).detail())
                .integer(slot -> requireNonNull(slot.current).generation());
    }
}
