package io.ribwatch.system.stack;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.launcher.stack.Service;
import io.ribwatch.schema.Login;
import io.ribwatch.testing.Api;
import java.io.IOException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** One more instance of a service beside a stack's own, with settings of its own. */
public record Sidecar(Daemon daemon, Api http, int bmpPort) implements AutoCloseable {
    public static Sidecar start(TestStack stack, String service, Map<String, String> settings) throws IOException {
        int httpPort = Programs.freePort();
        int bmpPort = Programs.freePort();
        Optional<Login> login = Service.valueOf(service.toUpperCase(Locale.ROOT).replace('-', '_'))
                .login();
        DatabaseUrl database = (login.isPresent() ? stack.database(login.get()) : stack.database()).url();
        Map<String, String> environment = new HashMap<>(stack.environment);
        environment.putAll(Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                stack.published("kafka.address"),
                "RIBWATCH_WHOIS_ENABLED",
                "false",
                "QUARKUS_HTTP_PORT",
                Integer.toString(httpPort),
                "RIBWATCH_COLLECTOR_PORT",
                Integer.toString(bmpPort),
                "QUARKUS_DATASOURCE_REACTIVE_URL",
                database.location(),
                "QUARKUS_DATASOURCE_USERNAME",
                database.user(),
                "QUARKUS_DATASOURCE_PASSWORD",
                database.password()));
        environment.putAll(settings);
        Daemon daemon = Daemon.start(Programs.service(service), environment, stack.keptLog(service + "-" + httpPort));
        Api http = new Api(httpPort);
        daemon.await(() -> assertThat(http.send("GET", "/q/health/ready").body())
                .contains("UP")
                .doesNotContain("DOWN", "cause"));
        return new Sidecar(daemon, http, bmpPort);
    }

    @Override
    public void close() {
        daemon.close();
    }
}
