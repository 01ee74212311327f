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
public final class Sidecar implements AutoCloseable {
    private final Api http = new Api(Programs.freePort());
    private final int bmpPort = Programs.freePort();
    private final TestStack stack;
    private final String service;
    private final Map<String, String> environment;
    private volatile Daemon daemon;
    private int runs;

    private Sidecar(TestStack stack, String service, Map<String, String> settings) throws IOException {
        this.stack = stack;
        this.service = service;
        Optional<Login> login = Service.valueOf(service.toUpperCase(Locale.ROOT).replace('-', '_'))
                .login();
        DatabaseUrl database = (login.isPresent() ? stack.database(login.get()) : stack.database()).url();
        environment = new HashMap<>(stack.environment);
        environment.putAll(Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                stack.published("kafka.address"),
                "RIBWATCH_WHOIS_ENABLED",
                "false",
                "QUARKUS_HTTP_PORT",
                Integer.toString(http.port()),
                "RIBWATCH_COLLECTOR_PORT",
                Integer.toString(bmpPort),
                "QUARKUS_DATASOURCE_REACTIVE_URL",
                database.location(),
                "QUARKUS_DATASOURCE_USERNAME",
                database.user(),
                "QUARKUS_DATASOURCE_PASSWORD",
                database.password()));
        environment.putAll(settings);
    }

    public static Sidecar start(TestStack stack, String service, Map<String, String> settings) throws IOException {
        Sidecar sidecar = launch(stack, service, settings);
        sidecar.awaitReady();
        return sidecar;
    }

    /** Does not wait until it is ready. */
    public static Sidecar launch(TestStack stack, String service, Map<String, String> settings) throws IOException {
        Sidecar sidecar = new Sidecar(stack, service, settings);
        sidecar.run();
        return sidecar;
    }

    /** Starts its process, after the last one has ended. Each run has the same ports, and a log of its own. */
    public void run() throws IOException {
        String log = service + "-" + http.port() + (runs++ == 0 ? "" : "-" + runs);
        daemon = Daemon.start(Programs.service(service), environment, stack.keptLog(log));
    }

    public void awaitReady() {
        daemon.await(() -> assertThat(http.send("GET", "/q/health/ready").body())
                .contains("UP")
                .doesNotContain("DOWN", "cause"));
    }

    public Daemon daemon() {
        return daemon;
    }

    public Api http() {
        return http;
    }

    public int bmpPort() {
        return bmpPort;
    }

    @Override
    public void close() {
        daemon.close();
    }
}
