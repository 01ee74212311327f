package io.ribwatch.launcher.stack;

import static java.util.Objects.requireNonNullElse;

import io.ribwatch.command.net.ApiTls;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.command.net.Ports;
import io.ribwatch.schema.Login;
import io.ribwatch.settings.DatabaseLogin;
import io.ribwatch.settings.Environment;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The services, in the order in which they stop: the order in which data flows through them. */
public enum Service {
    COLLECTOR("collector", 256, null),
    RIB_WRITER("rib-writer", 1024, Login.WRITER),
    RPKI_SYNC("rpki-sync", 512, Login.RPKI),
    ALERTING("alerting", 256, Login.ALERTING),
    QUERY_API("query-api", 256, Login.API);

    private static final String ALLOWED_SOURCES = "RIBWATCH_COLLECTOR_ALLOWED_SOURCES";
    private static final String EXTERNAL_URL = "RIBWATCH_ALERTING_EXTERNAL_URL";

    private final String module;
    private final int heapMegabytes;
    private final @Nullable Login login;

    Service(String module, int heapMegabytes, @Nullable Login login) {
        this.module = module;
        this.heapMegabytes = heapMegabytes;
        this.login = login;
    }

    String module() {
        return module;
    }

    /** Its role in the database, if it uses the database. */
    public Optional<Login> login() {
        return Optional.ofNullable(login);
    }

    /** The file in the {@code run} folder that holds its HTTP address. */
    public String urlFile() {
        return module + ".url";
    }

    /** Heaps this small need no concurrent collector, which would take cores from the services' work. */
    List<String> jvmOptions() {
        List<String> options = new ArrayList<>(List.of("-Xmx" + heapMegabytes + "m", "-XX:+UseSerialGC"));
        if (System.getProperty("os.name").equals("Linux") && (this == COLLECTOR || this == RIB_WRITER)) {
            options.add("-XX:+UseTransparentHugePages");
        }
        // Each young collection copies the batches in flight, so where routes stream through, the fewer the better.
        options.addAll(
                this == COLLECTOR || this == RIB_WRITER
                        ? List.of("-Xms" + heapMegabytes + "m", "-Xmn" + heapMegabytes * 2 / 3 + "m")
                        : List.of("-Xms" + heapMegabytes / 2 + "m"));
        return options;
    }

    Endpoint http(Wiring wiring, Ports ports) {
        return this == QUERY_API ? wiring.api() : ports.freeOnLoopback();
    }

    Map<String, String> environment(Wiring wiring, Endpoint http) {
        Map<String, String> environment = new HashMap<>(
                switch (this) {
                    case COLLECTOR ->
                        Map.of(
                                "RIBWATCH_COLLECTOR_LISTEN", wiring.bmp().host(),
                                "RIBWATCH_COLLECTOR_PORT",
                                        Integer.toString(wiring.bmp().port()));
                    case RIB_WRITER, RPKI_SYNC, ALERTING, QUERY_API ->
                        Map.of(
                                DatabaseLogin.URL,
                                wiring.database().as(login().orElseThrow()).libpq());
                });
        if (this == RPKI_SYNC && !wiring.rpki().isEmpty()) {
            environment.put("RIBWATCH_RPKI_SOURCES", RpkiSources.setting(wiring.rpki()));
        }
        if (this == QUERY_API) {
            environment.put("RIBWATCH_WHOIS_LISTEN", wiring.whois().host());
            environment.put(
                    "RIBWATCH_WHOIS_PORT", Integer.toString(wiring.whois().port()));
            environment.put("RIBWATCH_API_SIMULATED", Boolean.toString(wiring.simulated()));
            wiring.network()
                    .ifPresent(
                            file -> environment.put("RIBWATCH_API_NETWORK_FILE", Environment.literal(file.toString())));
        }
        if (this == COLLECTOR) {
            environment.putAll(
                    wiring.simulated()
                            ? RouterFeeds.turnedOff()
                            : wiring.feeds().environment());
        }
        if (this == COLLECTOR && wiring.simulated()) {
            // A real router, or a replay, must not add its routes to the demo's unless somebody has asked for that.
            List<String> allowed = new ArrayList<>(wiring.simulatedRouters());
            Optional.ofNullable(System.getenv(ALLOWED_SOURCES))
                    .filter(more -> !more.isBlank())
                    .ifPresent(allowed::add);
            environment.put(ALLOWED_SOURCES, String.join(",", allowed));
        }
        if (this == ALERTING) {
            wiring.alerts()
                    .ifPresent(file -> environment.put("RIBWATCH_ALERTING_FILE", Environment.literal(file.toString())));
            environment.put(
                    EXTERNAL_URL,
                    requireNonNullElse(
                            System.getenv(EXTERNAL_URL),
                            ApiTls.url(wiring.api().reachable()).toString()));
        }
        environment.putAll(wiring.kafka().environment());
        environment.put("QUARKUS_HTTP_HOST", http.host());
        environment.put("QUARKUS_HTTP_PORT", Integer.toString(http.port()));
        return environment;
    }
}
