package io.ribwatch.system.openbmp;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.TestDatabase;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.UUID;

/** A connection that reads the schema {@code openbmp} as its role. */
record Reader(Connection connection) implements AutoCloseable {
    static final String ROLE = "ribwatch_openbmp";

    /** Sets the role up as docs/openbmp.md says. The password is good only for this one login. */
    static Reader logIn(TestDatabase database) throws SQLException {
        String password = UUID.randomUUID().toString();
        database.execute("ALTER ROLE " + ROLE + " LOGIN PASSWORD '" + password + "'");
        DatabaseUrl url = database.url();
        try {
            return new Reader(
                    new DatabaseUrl(url.server(), url.database(), ROLE, password, url.parameters()).connect());
        } finally {
            database.execute("ALTER ROLE " + ROLE + " NOLOGIN PASSWORD NULL");
        }
    }

    /** Sees what {@code changes} do to Ribwatch's tables. They are never committed, so other tests do not. */
    static Reader after(TestDatabase database, String changes) throws SQLException {
        Reader reader = new Reader(database.url().connect());
        reader.connection.setAutoCommit(false);
        // SET ROLE does not bring the role's settings.
        reader.execute(changes + "; SET ROLE " + ROLE
                + "; SET search_path = openbmp; SET random_page_cost = 1.1; SET jit = off");
        return reader;
    }

    void execute(String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    /** Each row's columns with spaces between. */
    List<String> rows(String query) throws SQLException {
        List<String> rows = new ArrayList<>();
        try (Statement statement = connection.createStatement();
                ResultSet result = statement.executeQuery(query)) {
            while (result.next()) {
                StringJoiner row = new StringJoiner(" ");
                for (int column = 1; column <= result.getMetaData().getColumnCount(); column++) {
                    row.add(result.getString(column));
                }
                rows.add(row.toString());
            }
        }
        return rows;
    }

    /** Runs the query, and counts the rows of a table that its plan looked at. */
    long rowsRead(String table, String query) throws SQLException {
        JsonNode plan = Api.json(rows("EXPLAIN (ANALYZE, FORMAT JSON) " + query).get(0));
        return rowsRead(table, plan.at("/0/Plan"));
    }

    private static long rowsRead(String table, JsonNode node) {
        long rows = 0;
        if (node.path("Relation Name").asText().equals(table)) {
            rows = node.get("Actual Loops").asLong()
                    * (node.get("Actual Rows").asLong()
                            + node.path("Rows Removed by Filter").asLong());
        }
        for (JsonNode child : node.path("Plans")) {
            rows += rowsRead(table, child);
        }
        return rows;
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
