package io.ribwatch.ribpostgres.read;

import io.ribwatch.schema.Jdbc;
import io.ribwatch.wire.net.Prefix;
import java.sql.SQLException;
import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.List;

/** The routes of unicast tables at past moments, for a reader that waits. */
public record PastRoutes(Jdbc jdbc) {
    private static final String TO_PREFIXES = """
            SELECT t.id, text(v.prefix) AS prefix, encode(v.key, 'hex') AS key, to_micros(v.since) AS since, %s
            FROM (SELECT ?::timestamptz AS moment) asked, unnest(?::integer[]) t (id), rib_table_at(t.id, moment) s,
                LATERAL (SELECT prefix, key, since, attributes FROM rib_routes(s.snapshot, moment)
                         WHERE prefix = ANY ((SELECT ?::text[]::inet[])::inet[]) OFFSET 0) v,
                LATERAL (SELECT * FROM rib_attributes WHERE id = v.attributes OFFSET 0) a
            """.formatted(PastRoute.PATH_COLUMNS);

    private static final String IN_ORDER = """
            SELECT asked.id, text(v.prefix) AS prefix, encode(v.key, 'hex') AS key, to_micros(v.since) AS since, %s
            FROM (SELECT ?::timestamptz AS moment, ?::integer AS id, ?::text::inet AS first, ?::integer AS most) asked,
                rib_table_at(asked.id, moment) s,
                LATERAL (SELECT * FROM rib_routes_from(s.snapshot, moment, first, most) OFFSET 0) v,
                LATERAL (SELECT * FROM rib_attributes WHERE id = v.attributes OFFSET 0) a
            ORDER BY v.prefix
            """.formatted(PastRoute.PATH_COLUMNS);

    private static final String COUNT = """
            SELECT count(*) FROM (SELECT ?::timestamptz AS moment, ?::integer AS id) asked, rib_table_at(asked.id, moment) s,
                LATERAL (SELECT FROM rib_all_routes(s.snapshot, moment) OFFSET 0) v
            """;

    public List<PastRoute> to(OffsetDateTime moment, Collection<Integer> tables, Collection<Prefix> prefixes)
            throws SQLException {
        return jdbc.list(
                TO_PREFIXES,
                PastRoute::of,
                moment,
                tables.toArray(Integer[]::new),
                prefixes.stream().map(Prefix::toString).toArray(String[]::new));
    }

    /** At most so many of a table's routes in order of prefix, from {@code first} on. */
    public List<PastRoute> inOrder(OffsetDateTime moment, int table, Prefix first, int most) throws SQLException {
        return jdbc.list(IN_ORDER, PastRoute::of, moment, table, first.toString(), most);
    }

    public long count(OffsetDateTime moment, int table) throws SQLException {
        return Long.parseLong(jdbc.text(COUNT, moment, table));
    }
}
