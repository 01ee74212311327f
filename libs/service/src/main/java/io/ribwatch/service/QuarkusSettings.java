package io.ribwatch.service;

import io.ribwatch.service.Launcher.Drivers;
import io.ribwatch.settings.BadSetting;
import io.ribwatch.settings.DatabaseLogin;
import io.ribwatch.settings.Environment;
import io.ribwatch.settings.Https;
import io.ribwatch.settings.KafkaSecurity;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The variables that all services share, as the Quarkus settings that carry them out. */
final class QuarkusSettings {
    private static final String LOG_FORMAT = "RIBWATCH_LOG_FORMAT";
    private static final String DATASOURCE = "quarkus.datasource.";
    private static final String REACTIVE = DATASOURCE + "reactive.";

    private final Map<String, String> settings = new HashMap<>();

    private QuarkusSettings() {}

    static Map<String, String> from(Environment environment, Drivers drivers) {
        QuarkusSettings all = new QuarkusSettings();
        KafkaSecurity.from(environment).forEach((name, value) -> all.put("kafka." + name, value));
        if (drivers != Drivers.NONE) {
            for (String name : List.of("QUARKUS_DATASOURCE_PASSWORD", "RIBWATCH_RPKI_SOURCES")) {
                all.fromFile(environment, name);
            }
            DatabaseLogin.from(environment)
                    .ifPresentOrElse(
                            login -> all.database(login, drivers),
                            () -> environment
                                    .secret(DatabaseLogin.PASSWORD)
                                    .ifPresent(password -> all.put(DATASOURCE + "password", password)));
        }
        Https.from(environment).ifPresent(all::https);
        all.logs(environment.value(LOG_FORMAT).orElse("text"));
        return all.settings;
    }

    /** Quarkus reads the variable itself, but not its file. */
    private void fromFile(Environment environment, String name) {
        if (environment.value(name + Environment.FILE).isPresent()) {
            put(
                    name.toLowerCase(Locale.ROOT).replace('_', '.'),
                    environment.secret(name).orElseThrow());
        }
    }

    /** Sets each switch both ways, so that no other source can weaken what the URL asks for. */
    private void database(DatabaseLogin login, Drivers drivers) {
        put(REACTIVE + "url", login.location());
        put(DATASOURCE + "username", login.user());
        if (!login.password().isEmpty()) {
            put(DATASOURCE + "password", login.password());
        }
        boolean verifies = login.authorities().isPresent();
        put(REACTIVE + "postgresql.ssl-mode", login.sslMode());
        put(
                REACTIVE + "trust-all",
                Boolean.toString(!verifies && !login.sslMode().equals("disable")));
        put(REACTIVE + "trust-certificate-pem", Boolean.toString(verifies));
        login.authorities().ifPresent(file -> putList(REACTIVE + "trust-certificate-pem.certs", file));
        put(REACTIVE + "hostname-verification-algorithm", login.sslMode().equals("verify-full") ? "HTTPS" : "NONE");
        if (drivers == Drivers.REACTIVE_AND_JDBC) {
            put(DATASOURCE + "jdbc.url", login.jdbc());
        }
    }

    private void https(Https files) {
        putList("quarkus.http.ssl.certificate.files", files.certificate());
        putList("quarkus.http.ssl.certificate.key-files", files.key());
        put("quarkus.http.insecure-requests", "disabled");
        // Browsers would change to HTTP/2, and streams and exports rely on having a connection to themselves.
        put("quarkus.http.http2", "false");
        settings.put("quarkus.http.ssl-port", "${quarkus.http.port}");
    }

    private void logs(String format) {
        if (format.equalsIgnoreCase("json")) {
            put("quarkus.log.console.json.enabled", "true");
        } else if (!format.equalsIgnoreCase("text")) {
            throw new BadSetting(LOG_FORMAT + " '" + format + "' is neither text nor json");
        }
    }

    private void put(String name, String value) {
        settings.put(name, Environment.literal(value));
    }

    private void putList(String name, String onlyItem) {
        settings.put(name, Environment.literalItem(onlyItem));
    }
}
