package io.ribwatch.system.deploy;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fabric8.kubernetes.api.model.Container;
import io.fabric8.kubernetes.api.model.HTTPGetAction;
import io.fabric8.kubernetes.api.model.Probe;
import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.InputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.CertificateFactory;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The trial overlay, as docs/kubernetes.md goes through it. */
@OwnStack
@Tag("deployment")
class TrialIT {
    private static final BmpWriter TRANSIT = BmpWriter.peer("198.51.100.1", 64501);

    @TempDir
    Path folder;

    private Path secrets;
    private HttpClient client;

    @Test
    void aRouteGoesFromBmpToTheApi() throws Exception {
        Manifests manifests = Manifests.overlay("trial");
        secrets = Secrets.make(folder.resolve("secrets"));
        client = trusting(secrets.resolve("https_ca.crt"));
        try (Node node = new Node(manifests, folder, secrets)) {
            // Kubernetes starts all pods at once.
            Map<String, Daemon> pods = new LinkedHashMap<>();
            for (String name : List.of("timescaledb", "kafka", "migrate")) {
                pods.put(name, node.start(name));
            }
            for (String name : Manifests.SERVICES) {
                pods.put(name, node.start(name));
            }
            pods.get("timescaledb")
                    .await(() -> assertThat(new Endpoint("localhost", node.port(5432)).accepts())
                            .isTrue());
            finish(pods.get("migrate"));
            for (String name : Manifests.SERVICES) {
                Container container = manifests.container(name);
                for (Probe probe : List.of(container.getLivenessProbe(), container.getReadinessProbe())) {
                    pods.get(name)
                            .await(() -> assertThat(
                                            get(url(node, container, probe)).statusCode())
                                    .isEqualTo(200));
                }
            }

            String token = finish(node.start("admin", "ribwatch", "token", "create", "first", "--role", "operator"))
                    .lines()
                    .reduce("", (earlier, later) -> later);
            node.replace(
                    "https://ftp.ripe.net/ripe/asnames/asn.txt",
                    Files.writeString(folder.resolve("asn.txt"), "64510 EXAMPLE-NET, NL\n"));
            finish(node.start("enrich-as-names"));

            String api = "https://localhost:" + node.port(8080);
            String routes = api + "/api/v1/routes?prefix=203.0.113.0/24";
            try (Router router = Router.dial(node.port(5000), Node.ROUTER);
                    Router stranger = Router.dial(node.port(5000), "127.0.0.3")) {
                router.send(BmpWriter.initiation("edge1", "")).up(TRANSIT).announce(TRANSIT, 64510, "203.0.113.0/24");
                Wait.until(() -> assertThat(Api.json(get(routes, "Authorization", "Bearer " + token)
                                        .body())
                                .path("items"))
                        .map(route -> Api.line(route, "prefix", "origin_name"))
                        .containsExactly("203.0.113.0/24 EXAMPLE-NET"));
                stranger.awaitClosed();
            }
            assertThat(get(routes).statusCode()).isEqualTo(401);
            assertServersRefuseStrangers(node);
            assertThat(Api.json(get(api + "/q/health/ready").body()).findValuesAsText("name"))
                    .containsExactlyInAnyOrder("database", "kafka", "network-file", "Graceful Shutdown");
        }
    }

    private void assertServersRefuseStrangers(Node node) throws Exception {
        String database = "postgresql://ribwatch:%s@localhost:%d/ribwatch?sslmode=%s";
        String password = Files.readString(secrets.resolve("ribwatch_owner"));
        assertThatThrownBy(DatabaseUrl.parse(database.formatted(password, node.port(5432), "disable"))::connect)
                .hasMessageContaining("no encryption");
        assertThatThrownBy(DatabaseUrl.parse(database.formatted("wrong", node.port(5432), "require"))::connect)
                .hasMessageContaining("password authentication failed");
        try (Admin kafka = Admin.create(
                Map.<String, Object>of(
                        "bootstrap.servers", "localhost:" + node.port(9092),
                        "security.protocol", "SASL_SSL",
                        "ssl.truststore.type", "PEM",
                        "ssl.truststore.location",
                                secrets.resolve("kafka_ca.crt").toString(),
                        "sasl.mechanism", "PLAIN",
                        "sasl.jaas.config",
                                "org.apache.kafka.common.security.plain.PlainLoginModule required username=ribwatch password=wrong;"))) {
            assertThatThrownBy(kafka.listTopics().names()::get).hasCauseInstanceOf(SaslAuthenticationException.class);
        }
    }

    private static String finish(Daemon job) throws Exception {
        int status = job.awaitExit();
        assertThat(status).as(job.output()).isZero();
        return job.output();
    }

    private static String url(Node node, Container container, Probe probe) {
        HTTPGetAction request = probe.getHttpGet();
        int port = container.getPorts().stream()
                .filter(named -> named.getName().equals(request.getPort().getStrVal()))
                .findFirst()
                .orElseThrow()
                .getContainerPort();
        return ("HTTPS".equals(request.getScheme()) ? "https" : "http") + "://localhost:" + node.port(port)
                + request.getPath();
    }

    private HttpResponse<String> get(String url, String... headers) throws Exception {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url)).timeout(Duration.ofMinutes(1));
        return client.send(
                (headers.length == 0 ? request : request.headers(headers)).build(),
                HttpResponse.BodyHandlers.ofString());
    }

    private static HttpClient trusting(Path authority) throws Exception {
        KeyStore store = KeyStore.getInstance("PKCS12");
        store.load(null, null);
        try (InputStream in = Files.newInputStream(authority)) {
            store.setCertificateEntry(
                    "authority", CertificateFactory.getInstance("X.509").generateCertificate(in));
        }
        TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
        trust.init(store);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return HttpClient.newBuilder()
                .version(HttpClient.Version.HTTP_1_1)
                .sslContext(context)
                .build();
    }
}
