package io.ribwatch.system.guards;

import static io.ribwatch.system.routers.Scene.PEER;
import static io.ribwatch.system.routers.Scene.nlri;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.routers.Scene;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Identity;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestKafka;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** How the collector's process starts, ends and keeps within its heap. Its guards are tested in its own module. */
class CollectorIT {
    private static Identity server;
    private static Identity client;

    @BeforeAll
    static void makeKeys(@TempDir Path folder) throws Exception {
        server = Identity.in(folder, "server");
        client = Identity.in(folder, "client");
    }

    @Test
    void aCollectorThatShutsDownSaysSoForEachRouter() throws Exception {
        Sidecar leaving = Sidecar.start(
                TestStack.shared(),
                "collector",
                environment(Map.of(
                        "tls-certificate", server.certificate(),
                        "tls-key", server.key(),
                        "allowed-sources", "127.0.8.0/24")));
        try (leaving;
                Scene scene = Scene.on(
                        server.secure(Router.dial(leaving.bmpPort(), "127.0.8.7"), Optional.empty())
                                .send(BmpWriter.initiation("left-behind", "")),
                        "left-behind");
                Router stranger = Router.dial(leaving.bmpPort(), "127.0.7.1")) {
            assertThat(scene.send(PEER, nlri("100a01")).settle(PEER).routes("prefix"))
                    .containsExactly("10.1.0.0/16");
            stranger.awaitClosed();
            Wait.until(() -> assertThat(scene.api.get("/status").get("problems").toString())
                    .containsPattern("allow list refused BMP from [^\"]*127.0.7.1"));

            try (Router midHandshake = Router.dial(leaving.bmpPort(), "127.0.8.8")) {
                leaving.daemon().close();
                midHandshake.socket().getInputStream().readNBytes(1024);
            }
            Wait.until(() -> assertThat(Api.line(scene.api.router("left-behind"), "state", "reason"))
                    .isEqualTo("down the collector shut down"));
        }
    }

    /** Each router sends too little to fill a record, and all of it is ready to be read at the same moment. */
    @Test
    void manyRoutersAtOnceFitInASmallHeap(@TempDir Path folder) throws Exception {
        int count = 150;
        int routes = 10_000;
        int bmpPort = Programs.freePort();
        int httpPort = Programs.freePort();
        Api http = new Api(httpPort);
        List<Router> routers = new ArrayList<>();
        try (TestKafka kafka = new TestKafka();
                Daemon collector = Daemon.start(
                        Programs.service("collector"),
                        Map.of(
                                "_JAVA_OPTIONS", "-Xmx128m -XX:+ExitOnOutOfMemoryError",
                                "KAFKA_BOOTSTRAP_SERVERS", kafka.address.toString(),
                                "RIBWATCH_KAFKA_PARTITIONS", "1",
                                "QUARKUS_HTTP_PORT", Integer.toString(httpPort),
                                "RIBWATCH_COLLECTOR_PORT", Integer.toString(bmpPort)),
                        folder.resolve("log"))) {
            collector.await(() ->
                    assertThat(http.send("GET", "/q/health/ready").statusCode()).isEqualTo(200));
            for (int i = 0; i < count; i++) {
                routers.add(Router.connect(bmpPort, "burst-" + i).up(PEER));
            }
            collector.await(() -> assertThat(collector.output().lines().filter(line -> line.endsWith(" connected")))
                    .hasSize(count));

            Programs.signal(collector.pid(), "STOP");
            try {
                for (Router router : routers) {
                    router.announceMany(PEER, 64510, routes);
                }
            } finally {
                Programs.signal(collector.pid(), "CONT");
            }

            collector.await(() -> {
                assertThat(http.metric("ribwatch_collector_routes_total")).isEqualTo(count * routes);
                assertThat(http.metric("ribwatch_collector_buffered_bytes")).isZero();
            });
            assertThat(http.metric("ribwatch_collector_connections")).isEqualTo(count);
        } finally {
            for (Router router : routers) {
                router.close();
            }
        }
    }

    @Test
    void badSettingsStopTheServiceAndAreNamed() throws Exception {
        Map<String, Map<String, ?>> cases = Map.of(
                "tls-key: .*must be an unencrypted RSA or EC key.*for another key",
                Map.of("tls-certificate", server.certificate(), "tls-key", client.key()),
                "tls-certificate: it is not set",
                Map.of("tls-client-ca", client.certificate()),
                "allowed-sources: '10.0.0.1/8' has host bits",
                Map.of("allowed-sources", "10.0.0.1/8"),
                "max-connections: it is 0",
                Map.of("max-connections", 0));
        for (Map.Entry<String, Map<String, ?>> bad : cases.entrySet()) {
            Map<String, String> environment = environment(bad.getValue());
            environment.put("KAFKA_BOOTSTRAP_SERVERS", TestStack.shared().published("kafka.address"));
            environment.put("QUARKUS_HTTP_PORT", Integer.toString(Programs.freePort()));
            environment.put("RIBWATCH_COLLECTOR_PORT", Integer.toString(Programs.freePort()));
            Programs.Result result = Programs.attempt(Programs.service("collector"), environment);
            assertThat(result.status()).isEqualTo(1);
            assertThat(result.output())
                    .containsPattern("Bad setting ribwatch.collector." + bad.getKey())
                    .doesNotContain("\tat ");
        }
    }

    /** @param settings by their names under {@code ribwatch.collector} */
    private static Map<String, String> environment(Map<String, ?> settings) {
        Map<String, String> environment = new HashMap<>();
        settings.forEach((name, value) -> environment.put(
                "RIBWATCH_COLLECTOR_" + name.toUpperCase(Locale.ROOT).replace('-', '_'), value.toString()));
        return environment;
    }
}
