package io.ribwatch.ribpostgres.write;

import io.ribwatch.events.writer.StoredDiscrepancy;
import io.ribwatch.rib.RouteId;
import io.ribwatch.rib.TableId;
import io.ribwatch.rib.rules.Discrepancies;
import io.ribwatch.rib.rules.Discrepancy;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.vertx.sqlclient.Row;
import java.util.List;

/** Reads and writes the table of what a router's connections disagree about. */
record DiscrepancyRows(Sql sql) implements Discrepancies.Store {
    @Override
    public List<Discrepancy.Stored> find(List<RouteId> routes) {
        return sql.rows(
                        """
                SELECT table_id, text(prefix), key, connection_id, to_micros(noted_at), state
                FROM unnest($1::integer[], $2::inet[], $3::bytea[]) u(table_id, prefix, key)
                JOIN route_discrepancy USING (table_id, prefix, key)
                """,
                        new Columns<>(routes).and(RouteColumns.of(id -> id)).toParameters())
                .map(DiscrepancyRows::read)
                .toList();
    }

    @Override
    public List<Discrepancy.Stored> notedBefore(List<TableId> tables, long connection, long time, int most) {
        return sql.rows("""
                SELECT table_id, text(prefix), key, connection_id, to_micros(noted_at), state FROM route_discrepancy
                WHERE table_id = ANY ($1) AND connection_id = $2 AND noted_at < from_micros($3) LIMIT $4
                """, ids(tables), connection, time, (long) most)
                .map(DiscrepancyRows::read)
                .toList();
    }

    private static Discrepancy.Stored read(Row row) {
        RouteId route = RouteColumns.read(new TableId(row.getInteger(0)), row.getString(1), row.getBuffer(2));
        return new Discrepancy.Stored(
                new Discrepancy.Key(route, row.getLong(3)),
                row.getLong(4),
                Messages.read(StoredDiscrepancy.parser(), row.getBuffer(5)));
    }

    @Override
    public void put(List<Discrepancy.Stored> discrepancies) {
        new Columns<>(discrepancies)
                .and(RouteColumns.of(row -> row.key().route()))
                .bigint(row -> row.key().connection())
                .bigint(Discrepancy.Stored::notedAt)
                .bytea(row -> Messages.write(row.state()))
                .write(sql, """
                        INSERT INTO route_discrepancy (table_id, prefix, key, connection_id, noted_at, state)
                        SELECT table_id, prefix, key, connection_id, from_micros(noted_at), state
                        FROM unnest($1::integer[], $2::inet[], $3::bytea[], $4::bigint[], $5::bigint[], $6::bytea[])
                            u(table_id, prefix, key, connection_id, noted_at, state)
                        ON CONFLICT (table_id, prefix, key, connection_id)
                        DO UPDATE SET noted_at = excluded.noted_at, state = excluded.state
                        """);
    }

    @Override
    public void delete(List<Discrepancy.Key> keys) {
        new Columns<>(keys)
                .and(RouteColumns.of(Discrepancy.Key::route))
                .bigint(Discrepancy.Key::connection)
                .write(sql, """
                        DELETE FROM route_discrepancy d
                        USING unnest($1::integer[], $2::inet[], $3::bytea[], $4::bigint[]) u(table_id, prefix, key, connection_id)
                        WHERE (d.table_id, d.prefix, d.key, d.connection_id) = (u.table_id, u.prefix, u.key, u.connection_id)
                        """);
    }

    @Override
    public void delete(List<TableId> tables, long connection) {
        sql.run(
                "DELETE FROM route_discrepancy WHERE table_id = ANY ($1) AND connection_id = $2",
                ids(tables),
                connection);
    }

    private static Integer[] ids(List<TableId> tables) {
        return tables.stream().map(TableId::value).toArray(Integer[]::new);
    }
}
