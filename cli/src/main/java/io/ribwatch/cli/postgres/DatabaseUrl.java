package io.ribwatch.cli.postgres;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.ribwatch.cli.Failure;
import io.ribwatch.cli.net.Endpoint;
import java.net.URLDecoder;
import java.net.URLEncoder;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A database in libpq's URL form, decoded. {@link #toString} leaves out the password. */
public record DatabaseUrl(
        Endpoint server, String database, String user, String password, Map<String, String> parameters) {
    private static final Pattern FORM = Pattern.compile(
            "postgres(?:ql)?://(?:(?<user>[^:/?]*?)(?::(?<password>[^/]*))?@)?(?<host>\\[[^]]*]|[^:/?@]*)(?::(?<port>\\d*))?(?:/(?<dbname>[^?]*))?(?:\\?(?<query>.*))?");
    private static final List<String> PARTS = List.of("host", "port", "dbname", "user", "password");
    private static final List<String> PARAMETERS = List.of("sslmode", "sslrootcert");
    private static final List<String> SSL_MODES =
            List.of("disable", "allow", "prefer", "require", "verify-ca", "verify-full");
    private static final String LOGIN_SECONDS = "15";

    public static DatabaseUrl parse(String text) {
        return parse(text, System.getenv());
    }

    /** What the URL leaves out comes from libpq's variables in {@code environment}, and then from its defaults. */
    static DatabaseUrl parse(String text, Map<String, String> environment) {
        Map<String, String> values = values(text);
        for (String name : Stream.concat(PARTS.stream(), PARAMETERS.stream()).toList()) {
            String variable = name.equals("dbname") ? "PGDATABASE" : "PG" + name.toUpperCase(Locale.ROOT);
            values.computeIfAbsent(name, absent -> environment.get(variable));
        }
        String host = values.getOrDefault("host", "localhost");
        if (host.startsWith("/") || host.contains(",")) {
            throw new Failure("the database URL must name one TCP host, not a socket folder or a list");
        }
        String bracketed = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
        Endpoint server = Endpoint.parse(bracketed + ":" + values.getOrDefault("port", "5432"));
        String user = values.getOrDefault("user", System.getProperty("user.name"));
        Map<String, String> parameters = new TreeMap<>(values);
        parameters.keySet().retainAll(PARAMETERS);
        DatabaseUrl url = new DatabaseUrl(
                server, values.getOrDefault("dbname", user), user, values.getOrDefault("password", ""), parameters);
        if (!SSL_MODES.contains(url.sslMode())) {
            throw new Failure("sslmode '" + url.sslMode() + "' is not one of " + String.join(", ", SSL_MODES));
        }
        return url;
    }

    private static Map<String, String> values(String text) {
        Matcher form = FORM.matcher(text);
        if (!form.matches()) {
            throw new Failure(
                    "the database URL is not postgresql://USER:PASSWORD@HOST:PORT/NAME, with special characters percent-encoded");
        }
        Map<String, String> values = new HashMap<>();
        PARTS.forEach(part -> values.put(part, decode(requireNonNullElse(form.group(part), ""))));
        for (String pair : requireNonNullElse(form.group("query"), "").split("&", -1)) {
            String[] halves = pair.split("=", 2);
            if (halves.length == 2 && (PARTS.contains(halves[0]) || PARAMETERS.contains(halves[0]))) {
                values.put(halves[0], decode(halves[1]));
            } else if (!pair.isEmpty()) {
                throw new Failure(
                        "the database URL's parameter '" + halves[0] + "' is not supported; use NAME=VALUE with one of "
                                + String.join(", ", PARTS) + ", " + String.join(", ", PARAMETERS));
            }
        }
        values.values().removeIf(String::isEmpty);
        return values;
    }

    public String sslMode() {
        return parameters.getOrDefault("sslmode", "prefer");
    }

    /** The server and the database alone. */
    public String location() {
        return "postgresql://" + server + "/" + encode(database);
    }

    public String jdbc() {
        return "jdbc:" + location() + query();
    }

    /** The whole URL, password included. */
    public String libpq() {
        String secret = password.isEmpty() ? "" : ":" + encode(password);
        return "postgresql://" + encode(user) + secret + "@" + server + "/" + encode(database) + query();
    }

    public Connection connect() throws SQLException {
        Properties login = new Properties();
        login.putAll(Map.of("user", user, "password", password, "loginTimeout", LOGIN_SECONDS));
        return DriverManager.getConnection(jdbc(), login);
    }

    @Override
    public String toString() {
        return location();
    }

    private String query() {
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        parameters.forEach((name, value) -> query.add(name + "=" + encode(value)));
        return query.toString();
    }

    /** Unlike in a web form, a plus sign is itself. */
    private static String decode(String text) {
        try {
            return URLDecoder.decode(text.replace("+", "%2B"), UTF_8);
        } catch (IllegalArgumentException e) {
            throw new Failure("the database URL has a % without two hex digits after it; write the sign itself as %25");
        }
    }

    private static String encode(String text) {
        return URLEncoder.encode(text, UTF_8).replace("+", "%20");
    }
}
