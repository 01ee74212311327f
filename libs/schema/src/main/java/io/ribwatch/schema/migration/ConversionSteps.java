package io.ribwatch.schema.migration;

import io.ribwatch.schema.Jdbc;
import io.ribwatch.schema.Signature;
import java.sql.SQLException;
import java.util.List;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * One step of each stage of the {@link Conversion}: 25,600 attribute sets, one table's routes, or six hours of one table's
 * changes. Each returns how many rows it has copied, and nothing if its stage has ended.
 */
record ConversionSteps(Jdbc sql) {
    private static final int PACKS = 200;

    private static final String SETS = """
            WITH copied AS (
                INSERT INTO attribute_set
                SELECT (SELECT (coalesce(max(pack), 0) + 1) * 128 FROM attribute_signature) + row_number() OVER (ORDER BY id) - 1,
                    origin_asn::bit(32)::integer, med::bit(32)::integer, local_pref::bit(32)::integer, aggregator_asn::bit(32)::integer, id,
                    nullif(atomic_aggregate, false), nullif(coalesce(origin, ''), 'igp'), as_path, next_hop, link_local_next_hop,
                    aggregator_address, originator_id, cluster_list, communities, large_communities, extended_communities, other
                FROM (SELECT * FROM released_attribute_set
                      WHERE id >= (SELECT coalesce(last_digest, '00000000-0000-0000-0000-000000000000') FROM storage_conversion)
                          AND id IS DISTINCT FROM (SELECT last_digest FROM storage_conversion)
                      ORDER BY id LIMIT ?) step
                RETURNING *)
            SELECT id, digest::text,
                concat_ws(' ', as_path, communities, large_communities, extended_communities, host(next_hop), host(link_local_next_hop))
            FROM copied ORDER BY id
            """;

    /** Numbers the new ones of some destinations in order of place, which puts those of one UPDATE side by side. */
    private static final String NUMBER = """
            INSERT INTO destination
            SELECT (SELECT coalesce(max(number), 63) FROM destination) + row_number() OVER (ORDER BY place, prefix, key), prefix, key
            FROM (%s) named (prefix, key, place)
            WHERE NOT EXISTS (SELECT FROM destination d WHERE d.prefix = named.prefix AND d.key = named.key OFFSET 0)
            """;

    private static final String DESTINATION =
            "(SELECT number FROM destination d WHERE d.prefix = r.prefix AND d.key = r.key)";

    private static final String ROUTES = """
            WITH route AS MATERIALIZED (
                SELECT table_id, %s AS destination, coalesce((SELECT id FROM attribute_set WHERE digest = r.attributes), 0) AS attributes,
                    to_micros(since) AS since, generation, detail
                FROM released_route r WHERE table_id = ?
            ), details AS (
                INSERT INTO route_detail SELECT table_id, destination, detail FROM route WHERE detail IS NOT NULL
            ), placed AS (
                SELECT *, dense_rank() OVER versions AS place, rank() OVER versions = row_number() OVER versions AS listed,
                    (destination & 63) - lag(destination & 63, 1, -1) OVER (PARTITION BY destination >> 6 ORDER BY destination) - 1 AS gap
                FROM route WINDOW versions AS (PARTITION BY destination >> 6 ORDER BY attributes, since, generation)
            ), blocks AS (
                INSERT INTO route_block
                SELECT min(table_id), destination >> 6,
                    decode(rpad(string_agg(lpad(to_hex(place + 128 * (detail IS NOT NULL)::integer), 2 + 2 * gap, '0'), ''
                        ORDER BY destination), 128, '0'), 'hex'),
                    array_agg(attributes ORDER BY place) FILTER (WHERE listed), array_agg(since ORDER BY place) FILTER (WHERE listed),
                    array_agg(generation ORDER BY place) FILTER (WHERE listed)
                FROM placed GROUP BY 2)
            SELECT count(*) FROM route
            """.formatted(DESTINATION);

    /** The chunks of the history begin at these times too. */
    private static final String NEXT_SLICE = """
            UPDATE storage_conversion c SET last_table = 0, slice = (
                SELECT date_bin('6 hours', min(first.time), timestamptz 'epoch') FROM rib_table t, LATERAL (
                    SELECT time FROM released_route_history
                    WHERE table_id = t.id AND time >= coalesce(c.slice + interval '6 hours', '-infinity') ORDER BY time LIMIT 1) first)
            RETURNING slice::text
            """;

    private static final String IN_SLICE = "time >= ?::timestamptz AND time < ?::timestamptz + interval '6 hours'";

    private static final String CHANGES = """
            INSERT INTO route_history
            SELECT time, old_since, old_until,
                CASE WHEN old_attributes IS NOT NULL THEN coalesce((SELECT id FROM attribute_set WHERE digest = r.old_attributes), 0) END,
                CASE WHEN new_attributes IS NOT NULL THEN coalesce((SELECT id FROM attribute_set WHERE digest = r.new_attributes), 0) END,
                table_id, %s, old_detail, new_detail, cause
            FROM released_route_history r WHERE table_id = ? AND %s
            """.formatted(DESTINATION, IN_SLICE);

    /** A destination that has no number has no version either that its return could be about. */
    private static final String RETURNS = """
            WITH one AS (
                SELECT DISTINCT batch.time AS batch, r.time, %s AS destination
                FROM released_route_return batch, unnest(prefixes, keys, times) r (prefix, key, time) WHERE table_id = ?
            ), run AS (
                SELECT batch, time, min(destination) AS start, count(*) AS length
                FROM (SELECT *, destination - row_number() OVER (PARTITION BY batch, time ORDER BY destination) AS island
                      FROM one WHERE destination IS NOT NULL) one
                GROUP BY batch, time, island, destination >> 6)
            INSERT INTO route_return
            SELECT max(time), min(time), ?, start >> 16, array_agg(start), array_agg(length), array_agg(to_micros(time))
            FROM run GROUP BY batch, start >> 16
            """.formatted(DESTINATION);

    OptionalLong sets() throws SQLException {
        record Copied(long id, String digest, String terms) {}
        List<Copied> copied = sql.list(
                SETS, row -> new Copied(row.getLong(1), row.getString(2), row.getString(3)), PACKS * Signature.PACK);
        if (copied.isEmpty()) {
            sql.script("SELECT setval('attribute_pack', max(pack)) FROM attribute_signature");
            return OptionalLong.empty();
        }
        for (int first = 0; first < copied.size(); first += Signature.PACK) {
            Signature signature = new Signature();
            copied.subList(first, Math.min(copied.size(), first + Signature.PACK))
                    .forEach(set -> signature.add(set.id, set.terms));
            sql.update(
                    "INSERT INTO attribute_signature VALUES (?, ?)",
                    copied.get(first).id / Signature.PACK,
                    signature.toBytes());
        }
        sql.update("UPDATE storage_conversion SET last_digest = ?::uuid", copied.get(copied.size() - 1).digest);
        return OptionalLong.of(copied.size());
    }

    OptionalLong routes() throws SQLException {
        Integer table = nextTable("released_route", "true");
        if (table == null) {
            return OptionalLong.empty();
        }
        sql.update(
                NUMBER.formatted("SELECT prefix, key, (since, attributes) FROM released_route WHERE table_id = ?"),
                table);
        return OptionalLong.of(Long.parseLong(sql.text(ROUTES, table)));
    }

    OptionalLong changes() throws SQLException {
        String slice = sql.text("SELECT slice::text FROM storage_conversion");
        Integer table = slice == null ? null : nextTable("released_route_history", IN_SLICE, slice, slice);
        if (table != null) {
            String named =
                    "SELECT prefix, key, min(time) FROM released_route_history WHERE table_id = ? AND " + IN_SLICE;
            sql.update(NUMBER.formatted(named + " GROUP BY 1, 2"), table, slice, slice);
            return OptionalLong.of(sql.update(CHANGES, table, slice, slice));
        }
        if (slice != null
                && sql.text("SELECT timescaledb FROM database_edition").equals("community")) {
            sql.texts("""
                    SELECT compress_chunk(chunk, if_not_compressed => true)::text
                    FROM show_chunks('route_history', newer_than => ?::timestamptz) chunk
                    WHERE ?::timestamptz + interval '6 hours' < now() - interval '2 days'
                    """, slice, slice);
        }
        if (sql.text(NEXT_SLICE) != null) {
            return OptionalLong.of(0);
        }
        sql.script("SELECT setval('destination_block', max(number) >> 6) FROM destination");
        return OptionalLong.empty();
    }

    OptionalLong returns() throws SQLException {
        Integer table = nextTable("released_route_return", "true");
        if (table == null) {
            return OptionalLong.empty();
        }
        sql.update(RETURNS, table, table);
        sql.update("""
                INSERT INTO route_return
                SELECT time, time, table_id, -1, '{}', '{}', '{}' FROM released_route_return WHERE table_id = ? AND cardinality(times) = 0
                """, table);
        return OptionalLong.of(
                Long.parseLong(sql.text("SELECT count(*) FROM released_route_return WHERE table_id = ?", table)));
    }

    /** Moves on to the next table that has such rows. */
    private @Nullable Integer nextTable(String source, String condition, Object... values) throws SQLException {
        return sql.list("""
                WITH next AS (
                    SELECT t.id FROM rib_table t, LATERAL (SELECT FROM %s WHERE table_id = t.id AND %s LIMIT 1) one
                    WHERE t.id > (SELECT last_table FROM storage_conversion) ORDER BY t.id LIMIT 1)
                UPDATE storage_conversion SET last_table = next.id FROM next RETURNING last_table
                """.formatted(source, condition), row -> row.getInt(1), values).stream()
                .findFirst()
                .orElse(null);
    }
}
