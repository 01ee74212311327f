package io.ribwatch.command.database;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.schema.Jdbc;
import io.ribwatch.schema.session.JdbcSessions;
import io.ribwatch.settings.DatabaseLogin;
import io.ribwatch.settings.Environment;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import javax.sql.DataSource;

/** A {@link DatabaseLogin} that a command can connect with. {@link #toString} leaves out the password. */
public record DatabaseUrl(
        Endpoint server, String database, String user, String password, Map<String, String> parameters) {
    private static final String LOGIN_SECONDS = "15";
    private static final String UNDEFINED_TABLE = "42P01";

    public static DatabaseUrl parse(String text) {
        return of(DatabaseLogin.parse(text, Environment.system()));
    }

    /** The database that the environment names, if it names one. */
    public static Optional<DatabaseUrl> fromEnvironment() {
        return DatabaseLogin.from(Environment.system()).map(DatabaseUrl::of);
    }

    private static DatabaseUrl of(DatabaseLogin login) {
        return new DatabaseUrl(
                Endpoint.parse(login.server()), login.database(), login.user(), login.password(), login.parameters());
    }

    /** The server and the database alone. */
    public String location() {
        return login().location();
    }

    /** The whole URL, password included. */
    public String libpq() {
        return login().libpq();
    }

    public Connection connect() throws SQLException {
        return sessions().getConnection();
    }

    /** Connections that refuse a transaction pooler, and fail when their server has vanished. */
    public DataSource sessions() {
        return new JdbcSessions(this::logIn, System.err::println);
    }

    private Connection logIn() throws SQLException {
        Properties properties = new Properties();
        properties.putAll(Map.of(
                "user", user, "password", password, "loginTimeout", LOGIN_SECONDS, "socketTimeout", LOGIN_SECONDS));
        return DriverManager.getConnection(login().jdbc(), properties);
    }

    public Jdbc open() throws SQLException {
        return new Jdbc(connect());
    }

    /** What to tell the user of a login or a statement that failed. */
    public Failure unusable(SQLException cause) {
        return UNDEFINED_TABLE.equals(cause.getSQLState())
                ? new Failure(
                        "the database " + this + " has no tables for this yet; rib-writer creates them when it starts")
                : new Failure("cannot use the database " + this, cause);
    }

    @Override
    public String toString() {
        return location();
    }

    private DatabaseLogin login() {
        return new DatabaseLogin(server.toString(), database, user, password, parameters);
    }
}
