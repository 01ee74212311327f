package io.ribwatch.launcher.stack;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.settings.DatabaseLogin;
import java.util.Map;

/** A database URL as the environment of a service. */
final class Datasource {
    private Datasource() {}

    static Map<String, String> environment(DatabaseUrl url) {
        return Map.of(DatabaseLogin.URL, url.libpq());
    }

    /** Quarkus reads a dollar sign in a value as the start of an expression. */
    static String literal(String value) {
        return value.replace("$", "\\$");
    }
}
