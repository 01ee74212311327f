package io.ribwatch.system.secure;

import static io.ribwatch.system.routers.Scene.PEER;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.folder.DataFolder;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The packaged services and the command, against servers that demand TLS and a login. */
@OwnStack
@Order(7)
@Tag("deployment")
class SecureIT {
    private static final String MARK = "hunter2";

    /** Has what means something to Quarkus, to JAAS or in a URL. */
    private static final String PASSWORD = MARK + " ${a} $$ \\$ \"b\"; c@/%,'" + MARK;

    private static final String UNTRUSTED = "not signed by a trusted authority";
    private static final String MISNAMED = "matching IP address 127.0.0.2";
    private static final Deque<AutoCloseable> RUNNING = new ArrayDeque<>();
    private static final Map<String, Service> SERVICES = new HashMap<>();

    private static Path logs;
    private static Path files;
    private static Certificates certificates;
    private static LockedKafka kafka;
    private static LockedPostgres postgres;
    private static HttpClient https;
    private static String right;
    private static String wrong;
    private static int bmpPort;

    private record Service(Daemon daemon, int port) {
        HttpResponse<String> get(String path) throws IOException, InterruptedException {
            URI url = URI.create("https://localhost:" + port + path);
            return https.send(HttpRequest.newBuilder(url).build(), HttpResponse.BodyHandlers.ofString());
        }

        /** Waits until readiness and the log give both causes, and ends the service. */
        void expectRefusals(String byKafka, String byDatabase) throws IOException {
            daemon.await(() -> {
                HttpResponse<String> answer = get("/q/health/ready");
                assertThat(answer.statusCode()).isEqualTo(503);
                assertThat(answer.body()).doesNotContain(MARK);
                Map<String, String> causes = new HashMap<>();
                for (JsonNode check : Api.json(answer.body()).get("checks")) {
                    causes.put(check.get("name").asText(), Api.line(check, "data/cause"));
                }
                assertThat(causes.get("kafka")).contains(byKafka);
                assertThat(causes.get("database")).contains(byDatabase);
                assertThat(daemon.output()).contains(byKafka, byDatabase);
            });
            daemon.kill();
            assertThat(daemon.output()).doesNotContain(MARK);
        }
    }

    @BeforeAll
    static void start(@TempDir Path folder) throws Exception {
        files = Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString("rwxr-xr-x"));
        logs = Files.createDirectories(Needs.ROOT.resolve("system-tests/target/logs/secure"));
        certificates = Certificates.create(folder);
        https = HttpClient.newBuilder().sslContext(certificates.client()).build();
        right = Files.writeString(folder.resolve("right"), PASSWORD + "\n").toString();
        wrong = Files.writeString(folder.resolve("wrong"), MARK + "\n").toString();
        DataFolder data = DataFolder.create(folder);
        kafka = new LockedKafka(data, certificates, logs.resolve("kafka.log"));
        RUNNING.push(kafka);
        postgres = new LockedPostgres(data, certificates, PASSWORD, logs.resolve("postgres.log"));
        RUNNING.push(postgres);
        postgres.awaitReady();
        kafka.admit(PASSWORD);
        bmpPort = Programs.freePort();
        Path alerts = Files.writeString(folder.resolve("alerts.yaml"), """
                receivers:
                  - name: noc
                    type: webhook
                    url: ${NOC_URL}
                """);
        Path hook = Files.writeString(folder.resolve("hook"), "http://127.0.0.1:" + Programs.freePort() + "/" + MARK);
        Path vrps = Files.writeString(folder.resolve("vrps.json"), """
                {"roas": [{"asn": 64510, "prefix": "203.0.113.0/24", "maxLength": 24}]}
                """);
        Map<String, String> settings = Map.of(
                "RIBWATCH_COLLECTOR_PORT", Integer.toString(bmpPort),
                "RIBWATCH_ALERTING_FILE", alerts.toString(),
                "NOC_URL_FILE", hook.toString(),
                "RIBWATCH_RPKI_SOURCES_FILE",
                        Files.writeString(folder.resolve("sources"), vrps + "\n")
                                .toString());
        for (String name : List.of("rib-writer", "collector", "rpki-sync", "alerting", "query-api")) {
            SERVICES.put(name, service(name, name, settings));
        }
        for (Service service : SERVICES.values()) {
            service.daemon.await(() -> assertThat(service.get("/q/health/ready").body())
                    .contains("UP")
                    .doesNotContain("DOWN", "cause"));
        }
    }

    @AfterAll
    static void stop() throws Exception {
        while (!RUNNING.isEmpty()) {
            RUNNING.pop().close();
        }
    }

    @Test
    void aRouteGoesFromBmpToTheApiAndEveryLogLineIsJson() throws Exception {
        Service api = SERVICES.get("query-api");
        try (Router router = Router.connect(bmpPort, "locked")) {
            router.up(PEER).announce(PEER, 64510, "203.0.113.0/24").endOfRib(PEER);
            Wait.until(() ->
                    assertThat(api.get("/api/v1/routes?router=locked").body()).contains("203.0.113.0/24", "\"valid\""));
            succeed(
                    Map.of(
                            "KAFKA_SASL_MECHANISM",
                            "PLAIN",
                            "RIBWATCH_KAFKA_PASSWORD_FILE",
                            "",
                            "RIBWATCH_KAFKA_PASSWORD",
                            LockedKafka.PLAIN_PASSWORD),
                    "tail",
                    "--topic",
                    "changes",
                    "--from-beginning",
                    "--limit",
                    1);
            Path table = files.resolve("table.mrt");
            succeed(Map.of(), "export", "--url", "https://127.0.0.1:" + api.port, "--out", table);
            succeed(Map.of(), "import", table, "--router", "imported");
            assertThat(api.get("/api/v1/routes?router=imported&format=csv").body())
                    .contains("203.0.113.0/24");
        }
        for (Map.Entry<String, Service> service : SERVICES.entrySet()) {
            String log = service.getValue().daemon.output();
            assertThat(log).doesNotContain(MARK, "Not authorized", "Unrecognized configuration");
            assertThat(log.lines().filter(line -> !line.startsWith("Picked up ")))
                    .isNotEmpty()
                    .allSatisfy(line -> assertThat(Api.line(Api.json(line), "service", "level", "timestamp"))
                            .matches(service.getKey() + " [A-Z]+ \\d{4}-.*"));
        }
    }

    @Test
    void nothingAnswersInTheClear() {
        for (Service service : SERVICES.values()) {
            assertThatThrownBy(() -> new Api(service.port).send("GET", "/q/health/live"))
                    .isInstanceOf(UncheckedIOException.class);
        }
        assertThatThrownBy(
                        DatabaseUrl.parse("postgresql://ribwatch@127.0.0.1:" + postgres.port + "?sslmode=disable")
                                ::connect)
                .hasMessageContaining("no encryption");
    }

    @Test
    void aServiceNamesAWrongPasswordAuthorityOrHostName() throws Exception {
        Service password = service("rpki-sync", "wrong-password", wrongPasswords());
        Service authority = service("query-api", "wrong-authority", wrongAuthorities());
        Service host = service("rib-writer", "wrong-host", wrongHosts());
        Service replica = service(
                "query-api",
                "wrong-replica",
                Map.of(
                        "KAFKA_BOOTSTRAP_SERVERS",
                        kafka.misnamed.toString(),
                        "RIBWATCH_API_REPLICA_URL",
                        "postgresql://127.0.0.2:" + postgres.port + "/ribwatch"));
        password.expectRefusals("invalid credentials", "password authentication failed");
        authority.expectRefusals(UNTRUSTED, UNTRUSTED);
        // The writer's first connection is JDBC's, which has words of its own.
        host.expectRefusals(MISNAMED, "hostname 127.0.0.2 could not be verified");
        replica.expectRefusals(MISNAMED, "subject alternative name");
    }

    @Test
    void aCommandNamesAWrongPasswordAuthorityOrHostName() throws Exception {
        succeed(Map.of(), "token", "list");
        fail(wrongPasswords(), "invalid credentials", "tail");
        fail(wrongPasswords(), "password authentication failed", "token", "list");
        fail(wrongAuthorities(), UNTRUSTED, "tail");
        fail(wrongAuthorities(), UNTRUSTED, "token", "list");
        fail(wrongHosts(), MISNAMED, "tail");
        fail(wrongHosts(), "hostname 127.0.0.2 could not be verified", "token", "list");
    }

    @Test
    void aMissingSecretStopsTheStart() throws Exception {
        Daemon daemon = service(
                        "alerting",
                        "no-secret",
                        Map.of(
                                "RIBWATCH_DATABASE_PASSWORD_FILE",
                                files.resolve("absent").toString()))
                .daemon;
        assertThat(daemon.awaitExit()).isEqualTo(1);
        assertThat(daemon.output())
                .contains("RIBWATCH_DATABASE_PASSWORD_FILE names a file that does not exist")
                .doesNotContain("\tat ");
    }

    private static Map<String, String> wrongPasswords() {
        return Map.of("RIBWATCH_KAFKA_PASSWORD_FILE", wrong, "RIBWATCH_DATABASE_PASSWORD_FILE", wrong);
    }

    private static Map<String, String> wrongAuthorities() {
        return Map.of(
                "KAFKA_SSL_TRUSTSTORE_LOCATION", certificates.stranger().toString(),
                "RIBWATCH_DATABASE_URL", databaseUrl("localhost", certificates.stranger()));
    }

    private static Map<String, String> wrongHosts() {
        return Map.of(
                "KAFKA_BOOTSTRAP_SERVERS", kafka.misnamed.toString(),
                "RIBWATCH_DATABASE_URL", databaseUrl("127.0.0.2", certificates.authority()));
    }

    private static String databaseUrl(String host, Path authority) {
        return "postgresql://ribwatch@" + host + ":" + postgres.port + "/ribwatch?sslmode=verify-full&sslrootcert="
                + URLEncoder.encode(authority.toString(), UTF_8).replace("+", "%20");
    }

    private static Map<String, String> environment(String user, Map<String, String> changes) {
        Map<String, String> environment = new HashMap<>(Map.of(
                "KAFKA_BOOTSTRAP_SERVERS",
                kafka.address.toString(),
                "KAFKA_SECURITY_PROTOCOL",
                "SASL_SSL",
                "KAFKA_SSL_TRUSTSTORE_TYPE",
                "PEM",
                "KAFKA_SSL_TRUSTSTORE_LOCATION",
                certificates.authority().toString(),
                "RIBWATCH_KAFKA_USERNAME",
                user,
                "RIBWATCH_KAFKA_PASSWORD_FILE",
                right,
                "RIBWATCH_DATABASE_URL",
                databaseUrl("localhost", certificates.authority()),
                "RIBWATCH_DATABASE_PASSWORD_FILE",
                right,
                "RIBWATCH_HTTPS_CERTIFICATE",
                certificates.certificate().toString(),
                "RIBWATCH_HTTPS_KEY",
                certificates.key().toString()));
        environment.putAll(changes);
        return environment;
    }

    private static Service service(String name, String log, Map<String, String> changes) throws IOException {
        int port = Programs.freePort();
        Map<String, String> environment = environment(name, changes);
        environment.putAll(Map.of(
                "QUARKUS_HTTP_PORT", Integer.toString(port),
                "RIBWATCH_LOG_FORMAT", "json",
                "RIBWATCH_KAFKA_PARTITIONS", "2",
                "RIBWATCH_WHOIS_ENABLED", "false"));
        Daemon daemon = Daemon.start(Programs.service(name), environment, logs.resolve(log + ".log"));
        RUNNING.push(daemon::kill);
        return new Service(daemon, port);
    }

    private static Programs.Result command(Map<String, String> changes, Object... arguments) throws Exception {
        Programs.Result result = Programs.attempt(Programs.ribwatch(arguments), environment("operator", changes));
        assertThat(result.output()).doesNotContain(MARK, "\tat ");
        return result;
    }

    private static void succeed(Map<String, String> changes, Object... arguments) throws Exception {
        Programs.Result result = command(changes, arguments);
        assertThat(result.status()).as(result.output()).isZero();
    }

    private static void fail(Map<String, String> changes, String cause, Object... arguments) throws Exception {
        Programs.Result result = command(changes, arguments);
        assertThat(result.output()).contains(cause);
        assertThat(result.status()).isEqualTo(1);
    }
}
