package io.ribwatch.cli.backup;

import io.ribwatch.schema.Jdbc;
import java.sql.SQLException;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What backup and restore ask a database about itself. */
record Catalog(Jdbc sql) {
    /** Every object that is neither PostgreSQL's nor an extension's, with the words that name it in a statement. */
    static final String OBJECTS = """
            WITH object (class, id, owner) AS (
                SELECT tableoid, oid, relowner FROM pg_class WHERE relkind IN ('r', 'p', 'v', 'm', 'f') AND relpersistence <> 't'
                UNION ALL SELECT tableoid, oid, relowner FROM pg_class c WHERE relkind = 'S' AND relpersistence <> 't'
                    AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = c.tableoid AND objid = c.oid AND deptype IN ('a', 'i'))
                UNION ALL SELECT tableoid, oid, proowner FROM pg_proc
                UNION ALL SELECT tableoid, oid, oprowner FROM pg_operator
                UNION ALL SELECT tableoid, oid, typowner FROM pg_type WHERE typtype IN ('d', 'e')
                UNION ALL SELECT tableoid, oid, nspowner FROM pg_namespace WHERE nspname <> 'public' AND nspname !~ '^pg_')
            SELECT class, id, owner, type, schema, identity FROM object, pg_identify_object(class, id, 0)
            WHERE id >= 16384 AND NOT EXISTS (SELECT FROM pg_depend WHERE classid = class AND objid = id AND deptype = 'e')
            """;

    /** A hypertable stands for its chunks, compressed or not. */
    List<String> tables() throws SQLException {
        return sql.texts("SELECT identity FROM (" + OBJECTS + """
                ) o WHERE type = 'table' AND (schema !~ '^_timescaledb' OR identity ~ '\\._materialized_hypertable_\\d+$')
                ORDER BY 1
                """);
    }

    Map<String, Long> count(Collection<String> tables) throws SQLException {
        Map<String, Long> rows = new TreeMap<>();
        for (String table : tables) {
            rows.put(table, Long.valueOf(sql.text("SELECT count(*) FROM " + table)));
        }
        return rows;
    }

    /** A limit that suits the services would cut off hours of work. */
    void liftTimeouts() throws SQLException {
        sql.texts("""
                SELECT set_config(name, '0', false) FROM pg_settings
                WHERE name IN ('statement_timeout', 'transaction_timeout', 'idle_in_transaction_session_timeout', 'idle_session_timeout')
                """);
    }

    /** For statements that take no parameters: {@code query} writes them with {@code format}. */
    void executeEach(String query, Object... values) throws SQLException {
        for (String statement : sql.texts(query, values)) {
            sql.script(statement);
        }
    }
}
