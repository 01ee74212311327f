package io.ribwatch.enrichment;

import io.ribwatch.schema.Jdbc;
import java.io.IOException;
import java.sql.SQLException;
import java.util.List;

/** One data set in the database. Its lock lasts as long as the connection, so a run that dies frees it. */
final class Store {
    /** Another run has the data set. */
    static final class Busy extends RuntimeException {
        Busy(DataSet set) {
            super("another run is changing " + set + "; this one did nothing");
        }
    }

    record Changes(long removed, long added) {}

    private final Jdbc sql;
    private final DataSet set;
    private final Kind kind;

    private Store(Jdbc sql, DataSet set) {
        this.sql = sql;
        this.set = set;
        kind = set.kind();
    }

    static Store lock(Jdbc sql, DataSet set) throws SQLException {
        if (sql.texts("SELECT 1 WHERE pg_try_advisory_lock(hashtextextended(?, 0))", "ribwatch enrich " + set)
                .isEmpty()) {
            throw new Busy(set);
        }
        return new Store(sql, set);
    }

    long entries() throws SQLException {
        return Long.parseLong(sql.text(
                "SELECT coalesce(max(entries), 0) FROM enrichment WHERE kind = ? AND registry = ?",
                kind.toString(),
                set.registry()));
    }

    /** Makes the table {@code fresh} of the first incoming row for each key, and counts it. */
    long distil(Limits limits) throws SQLException, IOException {
        sql.update("SET work_mem = '64MB'");
        bound(limits);
        // Two locations for one prefix are both kept, so that they show as an overlap.
        String key = kind == Kind.GEO ? kind.columns : kind.key;
        long count = sql.update("CREATE TEMPORARY TABLE fresh AS SELECT DISTINCT ON (" + key + ") " + kind.columns
                + " FROM incoming ORDER BY " + key + ", place");
        sql.update("DROP TABLE pg_temp.incoming");
        sql.update("ANALYZE fresh");
        if (kind == Kind.GEO) {
            bound(limits);
            List<String> overlap = sql.texts("""
                    SELECT previous::text || ' and ' || prefix::text
                    FROM (SELECT prefix, lag(prefix) OVER (ORDER BY prefix) AS previous FROM fresh) pairs
                    WHERE previous >>= prefix LIMIT 1
                    """);
            if (!overlap.isEmpty()) {
                throw new IOException("ranges overlap, at " + overlap.get(0));
            }
        }
        return count;
    }

    /** Writes only the rows that differ, in one transaction. Readers see the old rows until it commits. */
    Changes replace(List<Source> sources, long entries, long skipped, Limits limits) throws SQLException, IOException {
        String sameKey = of("old", kind.key) + " = " + of("fresh", kind.key);
        String sameRow = of("old", kind.columns) + " IS NOT DISTINCT FROM " + of("fresh", kind.columns);
        sql.connection().setAutoCommit(false);
        bound(limits);
        long removed = delete("NOT EXISTS (SELECT FROM fresh WHERE " + sameKey + " AND " + sameRow + ")");
        bound(limits);
        long added = sql.update("INSERT INTO " + kind.table + " (" + kind.columns + ") SELECT " + kind.columns
                + " FROM fresh WHERE NOT EXISTS (SELECT FROM " + kind.table + " old WHERE " + sameKey + ") ORDER BY "
                + kind.key);
        bound(limits);
        sql.text("SELECT analyze_enrichment(?)::text", kind.table);
        sql.update(
                """
                INSERT INTO enrichment (kind, registry, loaded_at, sources, entries, skipped)
                VALUES (?, ?, clock_timestamp(), ?, ?, ?)
                ON CONFLICT (kind, registry) DO UPDATE SET loaded_at = excluded.loaded_at, sources = excluded.sources,
                    entries = excluded.entries, skipped = excluded.skipped, failed_at = NULL, problem = NULL
                """,
                kind.toString(),
                set.registry(),
                sources.stream().map(Source::toString).toArray(String[]::new),
                entries,
                skipped);
        sql.connection().commit();
        return new Changes(removed, added);
    }

    /** Undoes what is not committed, and notes why for the API's status. */
    void fail(String problem) throws SQLException {
        if (!sql.connection().getAutoCommit()) {
            sql.connection().rollback();
            sql.connection().setAutoCommit(true);
        }
        sql.update("SET statement_timeout = '10s'");
        sql.update("""
                INSERT INTO enrichment (kind, registry, failed_at, problem) VALUES (?, ?, now(), ?)
                ON CONFLICT (kind, registry) DO UPDATE SET failed_at = excluded.failed_at, problem = excluded.problem
                """, kind.toString(), set.registry(), problem);
    }

    /** False if there was no such data set. */
    boolean remove() throws SQLException {
        sql.connection().setAutoCommit(false);
        delete("true");
        long sets =
                sql.update("DELETE FROM enrichment WHERE kind = ? AND registry = ?", kind.toString(), set.registry());
        sql.connection().commit();
        return sets > 0;
    }

    private long delete(String condition) throws SQLException {
        String delete = "DELETE FROM " + kind.table + " old WHERE " + condition;
        return kind == Kind.IRR ? sql.update(delete + " AND registry = ?", set.registry()) : sql.update(delete);
    }

    private void bound(Limits limits) throws SQLException, IOException {
        sql.text("SELECT set_config('statement_timeout', ?, false)", Long.toString(limits.millisLeft()));
    }

    private static String of(String table, String columns) {
        return "(" + columns.replaceAll("\\w+", table + ".$0") + ")";
    }
}
