package io.ribwatch.testing;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.net.Endpoint;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;

/** Looks into a stack's database, for what the API does not show. */
public record TestDatabase(DatabaseUrl url) {
    /** The same database and login, through a relay or a pooler on the loopback address. */
    public TestDatabase through(int port) {
        return new TestDatabase(new DatabaseUrl(
                new Endpoint(Endpoint.LOOPBACK, port), url.database(), url.user(), url.password(), url.parameters()));
    }

    /** The first column, as text. */
    public List<String> column(String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (Connection connection = url.connect();
                Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }

    public long number(String query) throws SQLException {
        return Long.parseLong(column(query).get(0));
    }

    public void execute(String sql) throws SQLException {
        try (Connection connection = url.connect();
                Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }
}
