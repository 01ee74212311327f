package io.ribwatch.ribpostgres.write;

import io.ribwatch.rib.RouteId;
import io.ribwatch.store.Columns;
import io.ribwatch.store.Sql;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The blocks that one transaction reads and rewrites. Only the owner of a partition touches its rows, so their addresses hold. */
final class BlockRows {
    private static final String ROW =
            "route_block.ctid::text, slots || array_send(attributes) || array_send(sinces) || array_send(generations)";

    /** An array cannot have rows of different lengths, so the versions of all blocks come end to end. */
    private static final String VALUES = """
            SELECT %s, substr($1::bytea, n * 64 + 1, 64) AS slots, ($2::bigint[])[first : last] AS attributes,
                ($3::bigint[])[first : last] AS sinces, ($4::integer[])[first : last] AS generations
            FROM (SELECT generate_series(0, cardinality($5::integer[]) - 1) AS n, unnest($5) AS first, unnest($6::integer[]) AS last, %s) u
            """;

    private static final String INSERT = "INSERT INTO route_block "
            + VALUES.formatted("table_id, block", "unnest($7::integer[]) AS table_id, unnest($8::integer[]) AS block");

    private static final String UPDATE =
            """
            UPDATE route_block b SET slots = u.slots, attributes = u.attributes, sinces = u.sinces, generations = u.generations
            FROM (%s) u WHERE b.ctid = u.address
            """.formatted(VALUES.formatted("address", "unnest($7::text[])::tid AS address"));

    private static final Comparator<RouteBlock> ORDER =
            Comparator.comparingLong(block -> ((long) block.table << 32) | block.block);

    private final Sql sql;
    private final Map<Long, RouteBlock> blocks = new HashMap<>();

    BlockRows(Sql sql) {
        this.sql = sql;
    }

    /** The block of each route, which may be empty. Null for a route whose destination is absent. */
    @Nullable
    RouteBlock[] of(List<RouteId> routes, int[] destinations) {
        @Nullable RouteBlock[] found = new RouteBlock[destinations.length];
        List<RouteBlock> unread = new ArrayList<>();
        RouteBlock last = null;
        for (int i = 0; i < found.length; i++) {
            if (destinations[i] != NumberCache.ABSENT) {
                int table = routes.get(i).table().value();
                int block = destinations[i] / RouteBlock.SIZE;
                if (last == null || last.table != table || last.block != block) {
                    last = blocks.get(key(table, block));
                }
                if (last == null) {
                    last = add(table, block);
                    unread.add(last);
                }
                found[i] = last;
            }
        }
        read(unread);
        return found;
    }

    private RouteBlock add(int table, int number) {
        RouteBlock block = new RouteBlock(table, number);
        blocks.put(key(table, number), block);
        return block;
    }

    /** The factor keeps the hash codes of neighbouring tables apart. */
    private static long key(int table, int block) {
        return table * 0x9E3779B1L + block;
    }

    /** The range makes the planner take the index that begins with the table, whose pages a dump keeps warm. */
    private void read(List<RouteBlock> unread) {
        if (unread.isEmpty()) {
            return;
        }
        unread.sort(ORDER);
        Columns<RouteBlock> keys =
                new Columns<>(unread).integer(block -> block.table).integer(block -> block.block);
        for (Row row : sql.run("SELECT n::integer, " + ROW + """
                 FROM unnest($1::integer[], $2::integer[]) WITH ORDINALITY u (owner, number, n)
                JOIN route_block ON table_id = owner AND block BETWEEN number AND number
                """, keys.toParameters())) {
            read(unread.get(row.getInteger(0) - 1), row);
        }
    }

    private static RouteBlock read(RouteBlock block, Row row) {
        block.read(row.getString(1), ByteBuffer.wrap(row.getBuffer(2).getBytes()));
        return block;
    }

    /** A table's next blocks that have a generation below {@code below}. No block may have been changed and not written. */
    List<RouteBlock> withOlder(int table, int firstBlock, int below, int most) {
        return sql.rows("SELECT block, " + ROW + """
                 FROM route_block WHERE table_id = $1 AND block >= $2 AND $3::integer > ANY (generations) ORDER BY block LIMIT $4::integer
                """, table, firstBlock, below, most)
                .map(row -> read(add(table, row.getInteger(0)), row))
                .toList();
    }

    /** Writes those that have changed, and forgets all. */
    void write() {
        List<RouteBlock> inserted = new ArrayList<>();
        List<RouteBlock> updated = new ArrayList<>();
        List<RouteBlock> deleted = new ArrayList<>();
        for (RouteBlock block : blocks.values().stream()
                .filter(one -> one.changed)
                .sorted(ORDER)
                .toList()) {
            block.compact();
            if (block.versions() > 0) {
                (block.address == null ? inserted : updated).add(block);
            } else if (block.address != null) {
                deleted.add(block);
            }
        }
        blocks.clear();
        new Columns<>(deleted)
                .text(block -> block.address)
                .write(sql, "DELETE FROM route_block WHERE ctid = ANY ($1::text[]::tid[])");
        write(UPDATE, updated, new Columns<>(updated).text(block -> block.address));
        write(
                INSERT,
                inserted,
                new Columns<>(inserted).integer(block -> block.table).integer(block -> block.block));
    }

    private void write(String statement, List<RouteBlock> rows, Columns<RouteBlock> places) {
        if (rows.isEmpty()) {
            return;
        }
        int versions = rows.stream().mapToInt(RouteBlock::versions).sum();
        Buffer slots = Buffer.buffer(rows.size() * RouteBlock.SIZE);
        Long[] attributes = new Long[versions];
        Long[] sinces = new Long[versions];
        Integer[] generations = new Integer[versions];
        Integer[] firsts = new Integer[rows.size()];
        Integer[] lasts = new Integer[rows.size()];
        for (int row = 0, at = 0; row < rows.size(); row++) {
            RouteBlock block = rows.get(row);
            slots.appendBytes(block.slots());
            firsts[row] = at + 1;
            for (int version = 0; version < block.versions(); version++, at++) {
                attributes[at] = block.attributes(version);
                sinces[at] = block.since(version);
                generations[at] = block.generation(version);
            }
            lasts[row] = at;
        }
        sql.write(
                statement,
                Stream.concat(
                                Stream.<Object>of(slots, attributes, sinces, generations, firsts, lasts),
                                Stream.of(places.toParameters()))
                        .toArray());
    }
}
