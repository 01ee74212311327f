package io.ribwatch.cli.stack;

import io.ribwatch.cli.postgres.DatabaseUrl;
import java.util.HashMap;
import java.util.Map;

/** A database URL as the environment of a Quarkus service. */
final class Datasource {
    private static final String PREFIX = "QUARKUS_DATASOURCE_";

    private Datasource() {}

    static Map<String, String> reactive(DatabaseUrl url) {
        Map<String, String> environment = new HashMap<>();
        environment.put(PREFIX + "REACTIVE_URL", url.location());
        environment.put(PREFIX + "USERNAME", literal(url.user()));
        environment.put(PREFIX + "PASSWORD", literal(url.password()));
        environment.put(PREFIX + "REACTIVE_POSTGRESQL_SSL_MODE", url.sslMode());
        String rootCertificate = url.parameters().get("sslrootcert");
        // As in libpq, only the verify modes check the certificate, and require does if it is given a root.
        boolean verifies =
                url.sslMode().startsWith("verify-") || (url.sslMode().equals("require") && rootCertificate != null);
        if (verifies && rootCertificate != null) {
            environment.put(PREFIX + "REACTIVE_TRUST_CERTIFICATE_PEM", "true");
            environment.put(PREFIX + "REACTIVE_TRUST_CERTIFICATE_PEM_CERTS", rootCertificate);
        } else if (!verifies && !url.sslMode().equals("disable")) {
            environment.put(PREFIX + "REACTIVE_TRUST_ALL", "true");
        }
        if (url.sslMode().equals("verify-full")) {
            environment.put(PREFIX + "REACTIVE_HOSTNAME_VERIFICATION_ALGORITHM", "HTTPS");
        }
        return environment;
    }

    /** Quarkus reads a dollar sign in a value as the start of an expression. */
    static String literal(String value) {
        return value.replace("$", "\\$");
    }

    static Map<String, String> reactiveAndJdbc(DatabaseUrl url) {
        Map<String, String> environment = reactive(url);
        environment.put(PREFIX + "JDBC_URL", url.jdbc());
        return environment;
    }
}
