package io.ribwatch.enrichment;

import java.io.IOException;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.List;
import java.util.Optional;

/** One data set in the database. Its lock lasts as long as the connection, so a run that dies frees it. */
final class Store {
    /** Another run has the data set. */
    static final class Busy extends RuntimeException {
        Busy(DataSet set) {
            super("another run is changing " + set + "; this one did nothing");
        }
    }

    record Changes(long removed, long added) {}

    private final Connection connection;
    private final DataSet set;
    private final Kind kind;

    private Store(Connection connection, DataSet set) {
        this.connection = connection;
        this.set = set;
        kind = set.kind();
    }

    static Store lock(Connection connection, DataSet set) throws SQLException {
        Store store = new Store(connection, set);
        if (store.value("SELECT 1 WHERE pg_try_advisory_lock(hashtextextended(?, 0))", "ribwatch enrich " + set)
                .isEmpty()) {
            throw new Busy(set);
        }
        return store;
    }

    long entries() throws SQLException {
        return value("SELECT entries FROM enrichment WHERE kind = ? AND registry = ?", kind.toString(), set.registry())
                .map(Long::parseLong)
                .orElse(0L);
    }

    /** Makes the table {@code fresh} of the first incoming row for each key, and counts it. */
    long distil(Limits limits) throws SQLException, IOException {
        update("SET work_mem = '64MB'");
        bound(limits);
        // Two locations for one prefix are both kept, so that they show as an overlap.
        String key = kind == Kind.GEO ? kind.columns : kind.key;
        long count = update("CREATE TEMPORARY TABLE fresh AS SELECT DISTINCT ON (" + key + ") " + kind.columns
                + " FROM incoming ORDER BY " + key + ", place");
        update("DROP TABLE pg_temp.incoming");
        update("ANALYZE fresh");
        if (kind == Kind.GEO) {
            bound(limits);
            Optional<String> overlap = value("""
                    SELECT previous::text || ' and ' || prefix::text
                    FROM (SELECT prefix, lag(prefix) OVER (ORDER BY prefix) AS previous FROM fresh) pairs
                    WHERE previous >>= prefix LIMIT 1
                    """);
            if (overlap.isPresent()) {
                throw new IOException("ranges overlap, at " + overlap.get());
            }
        }
        return count;
    }

    /** Writes only the rows that differ, in one transaction. Readers see the old rows until it commits. */
    Changes replace(List<Source> sources, long entries, long skipped, Limits limits) throws SQLException, IOException {
        String sameKey = of("old", kind.key) + " = " + of("fresh", kind.key);
        String sameRow = of("old", kind.columns) + " IS NOT DISTINCT FROM " + of("fresh", kind.columns);
        connection.setAutoCommit(false);
        bound(limits);
        long removed = delete("NOT EXISTS (SELECT FROM fresh WHERE " + sameKey + " AND " + sameRow + ")");
        bound(limits);
        long added = update("INSERT INTO " + kind.table + " (" + kind.columns + ") SELECT " + kind.columns
                + " FROM fresh WHERE NOT EXISTS (SELECT FROM " + kind.table + " old WHERE " + sameKey + ") ORDER BY "
                + kind.key);
        bound(limits);
        value("SELECT analyze_enrichment(?)::text", kind.table);
        update(
                """
                INSERT INTO enrichment (kind, registry, loaded_at, sources, entries, skipped)
                VALUES (?, ?, clock_timestamp(), ?, ?, ?)
                ON CONFLICT (kind, registry) DO UPDATE SET loaded_at = excluded.loaded_at, sources = excluded.sources,
                    entries = excluded.entries, skipped = excluded.skipped, failed_at = NULL, problem = NULL
                """,
                kind.toString(),
                set.registry(),
                connection.createArrayOf(
                        "text", sources.stream().map(Source::toString).toArray()),
                entries,
                skipped);
        connection.commit();
        return new Changes(removed, added);
    }

    /** Undoes what is not committed, and notes why for the API's status. */
    void fail(String problem) throws SQLException {
        if (!connection.getAutoCommit()) {
            connection.rollback();
            connection.setAutoCommit(true);
        }
        update("SET statement_timeout = '10s'");
        update("""
                INSERT INTO enrichment (kind, registry, failed_at, problem) VALUES (?, ?, now(), ?)
                ON CONFLICT (kind, registry) DO UPDATE SET failed_at = excluded.failed_at, problem = excluded.problem
                """, kind.toString(), set.registry(), problem);
    }

    /** False if there was no such data set. */
    boolean remove() throws SQLException {
        connection.setAutoCommit(false);
        delete("true");
        long sets = update("DELETE FROM enrichment WHERE kind = ? AND registry = ?", kind.toString(), set.registry());
        connection.commit();
        return sets > 0;
    }

    private long delete(String condition) throws SQLException {
        String sql = "DELETE FROM " + kind.table + " old WHERE " + condition;
        return kind == Kind.IRR ? update(sql + " AND registry = ?", set.registry()) : update(sql);
    }

    private void bound(Limits limits) throws SQLException, IOException {
        value("SELECT set_config('statement_timeout', ?, false)", Long.toString(limits.millisLeft()));
    }

    private static String of(String table, String columns) {
        return "(" + columns.replaceAll("\\w+", table + ".$0") + ")";
    }

    private long update(String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = prepare(sql, values)) {
            return statement.executeLargeUpdate();
        }
    }

    private Optional<String> value(String sql, Object... values) throws SQLException {
        try (PreparedStatement statement = prepare(sql, values);
                ResultSet result = statement.executeQuery()) {
            return result.next() ? Optional.of(result.getString(1)) : Optional.empty();
        }
    }

    private PreparedStatement prepare(String sql, Object... values) throws SQLException {
        PreparedStatement statement = connection.prepareStatement(sql);
        for (int i = 0; i < values.length; i++) {
            statement.setObject(i + 1, values[i]);
        }
        return statement;
    }
}
