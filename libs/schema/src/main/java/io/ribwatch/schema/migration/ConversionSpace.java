package io.ribwatch.schema.migration;

import io.ribwatch.schema.Jdbc;
import java.sql.SQLException;
import java.util.Locale;
import java.util.OptionalLong;
import java.util.function.Consumer;

/** The disk that the {@link Conversion} needs while both layouts are stored. */
public final class ConversionSpace {
    private static final int BYTES_PER_CHANGE = 170;

    /** Thrown before anything is changed, so the earlier release still runs on the database. */
    public static final class TooLittleException extends SQLException {
        private TooLittleException(long needed, long free) {
            super("converting the stored routes needs " + size(needed)
                    + " of free disk on the database's server, which has " + size(free)
                    + ". Nothing has been changed; make room and try again");
        }
    }

    private ConversionSpace() {}

    /** @param free bytes on the server's disk, if that is known */
    static void check(Jdbc sql, OptionalLong free, Consumer<String> progress) throws SQLException {
        if (!Boolean.parseBoolean(sql.text("SELECT EXISTS (SELECT FROM rib_table)::text"))) {
            return;
        }
        long needed = needed(sql);
        if (free.isPresent() && free.getAsLong() < needed) {
            throw new TooLittleException(needed, free.getAsLong());
        }
        progress.accept("the stored routes will be converted, which needs up to " + size(needed) + " of free disk"
                + (free.isPresent() ? "" : " on the database's server. How much it has is not known; see --free-disk"));
    }

    /** A copy is no larger than its source, but a compressed chunk is copied uncompressed. The WAL may grow to its limit. */
    private static long needed(Jdbc sql) throws SQLException {
        long copies = number(sql, """
                SELECT sum(pg_total_relation_size(name::regclass)) FROM unnest('{route, attribute_set, route_return}'::text[]) name
                """);
        long changes = rows(sql, "route_history");
        copies += isHypertable(sql, "route_history")
                ? number(sql, """
                        SELECT coalesce(hypertable_size('route_history'), 0) + ? / greatest(1, count(*)) FROM show_chunks('route_history')
                        """, changes * BYTES_PER_CHANGE)
                : number(sql, "SELECT pg_total_relation_size('route_history')");
        return copies + Math.min(2 * copies, number(sql, "SELECT pg_size_bytes(current_setting('max_wal_size'))"));
    }

    /** As far as the statistics know. */
    static long rows(Jdbc sql, String table) throws SQLException {
        return Math.max(
                0,
                isHypertable(sql, table)
                        ? number(sql, "SELECT approximate_row_count(?::regclass)", table)
                        : number(sql, "SELECT reltuples::bigint FROM pg_class WHERE oid = ?::regclass", table));
    }

    private static boolean isHypertable(Jdbc sql, String table) throws SQLException {
        return !sql.text("SELECT timescaledb FROM database_edition").equals("none") && number(sql, """
                SELECT count(*) FROM timescaledb_information.hypertables WHERE hypertable_schema = current_schema AND hypertable_name = ?
                """, table) > 0;
    }

    private static long number(Jdbc sql, String query, Object... values) throws SQLException {
        return sql.list(query, row -> row.getLong(1), values).get(0);
    }

    private static String size(long bytes) {
        return bytes >= 1L << 30
                ? String.format(Locale.ROOT, "%.1f GB", (double) bytes / (1L << 30))
                : String.format(Locale.ROOT, "%.1f MB", (double) bytes / (1L << 20));
    }
}
