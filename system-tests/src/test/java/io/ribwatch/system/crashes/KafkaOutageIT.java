package io.ribwatch.system.crashes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.command.database.DatabaseUrl;
import io.ribwatch.command.net.Endpoint;
import io.ribwatch.system.alerts.Inbox;
import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.TestKafka;
import io.ribwatch.testing.TestPostgres;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The five services look Kafka's name up in a file, so no query leaves the machine. */
@OwnStack
class KafkaOutageIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String TABLE = "198.51.100.1 in-pre ipv4-unicast ";
    private static final List<String> SERVICES =
            List.of("rib-writer", "collector", "rpki-sync", "alerting", "query-api");

    private final List<Daemon> daemons = new ArrayList<>();
    private final Map<String, Api> http = new HashMap<>();

    @TempDir
    private Path folder;

    @AfterEach
    void stop() {
        daemons.forEach(Daemon::kill);
    }

    @Test
    void servicesStartWithoutKafkasNameAndFollowItToAnEmptyClusterElsewhere() throws Exception {
        int kafkaPort = Programs.freePort();
        int bmpPort = Programs.freePort();
        try (Inbox inbox = new Inbox()) {
            resolve("");
            start(kafkaPort, bmpPort, inbox);
            Api api = http.get("query-api");

            awaitReadiness("its name does not resolve", "collector", "rib-writer");
            assertThat(api.list("/routers")).isEmpty();
            assertThat(api.get("/status").get("problems").toString()).contains("its name does not resolve");
            awaitLag(inbox, "firing");

            Router router;
            try (TestKafka first = new TestKafka(new Endpoint("127.0.0.1", kafkaPort))) {
                resolve(first.address.host());
                awaitReadiness("");
                router = Router.connect(bmpPort, "edge").up(PEER);
                router.announce(PEER, 64510, "10.0.1.0/24").endOfRib(PEER);
                api.awaitTables("edge", TABLE + "synced 1");
                awaitLag(inbox, "resolved");
            }
            try (router) {
                router.announce(PEER, 64510, "10.0.2.0/24");
                awaitReadiness("cannot be used", "rib-writer");
                awaitLag(inbox, "firing");
                assertThat(http.get("collector").metric("ribwatch_collector_connections"))
                        .isOne();

                try (TestKafka second = new TestKafka(new Endpoint("127.0.0.2", kafkaPort))) {
                    resolve(second.address.host());
                    router.awaitClosed();
                    awaitReadiness("");
                    assertDumpsAgain(api, bmpPort);
                    awaitLag(inbox, "resolved");
                    assertThat(http.get("collector").metric("ribwatch_kafka_producers_replaced_total"))
                            .isPositive();
                }
            }
        }
    }

    private static void assertDumpsAgain(Api api, int bmpPort) throws IOException {
        Wait.until(
                () -> assertThat(api.get("/status").get("problems").toString()).contains("lost for router edge"));
        try (Router router = Router.connect(bmpPort, "edge").up(PEER)) {
            router.announce(PEER, 64510, "10.0.1.0/24", "10.0.2.0/24").endOfRib(PEER);
            api.awaitTables("edge", TABLE + "synced 2");
        }
    }

    /** @param cause what every service must name, or empty if none may name any */
    private void awaitReadiness(String cause, String... notReady) {
        for (int i = 0; i < SERVICES.size(); i++) {
            String name = SERVICES.get(i);
            daemons.get(i).await(() -> {
                HttpResponse<String> ready = http.get(name).send("GET", "/q/health/ready");
                assertThat(ready.statusCode())
                        .as(name)
                        .isEqualTo(List.of(notReady).contains(name) ? 503 : 200);
                assertThat(ready.body()).as(name).contains(cause);
                assertThat(http.get(name).metric("ribwatch_kafka_up")).as(name).isEqualTo(cause.isEmpty() ? 1 : 0);
            });
            assertThat(http.get(name).send("GET", "/q/health/live").statusCode())
                    .isEqualTo(200);
        }
    }

    private static void awaitLag(Inbox inbox, String status) {
        Wait.until(() -> assertThat(inbox.posts("noc").stream()
                        .flatMap(post -> post.json().get("alerts").valueStream())
                        .filter(alert -> Api.line(alert, "labels/cause").equals("writer-lag"))
                        .map(alert -> alert.get("status").asText()))
                .endsWith(status));
    }

    private void resolve(String address) throws IOException {
        Files.writeString(
                folder.resolve("hosts"),
                "127.0.0.1 localhost\n" + (address.isEmpty() ? "" : address + " kafka.test\n"));
    }

    private void start(int kafkaPort, int bmpPort, Inbox inbox) throws IOException {
        Path alerts = Files.writeString(folder.resolve("alerts.yaml"), """
                receivers: [{name: noc, type: webhook, url: '%s'}]
                routing: [{group_wait: 0s, group_interval: 0s}]
                rules: {pipeline: {writer_lag: 3s}}
                """.formatted(inbox.url("noc")));
        DatabaseUrl database = TestPostgres.migrated().url();
        Path logs = Files.createDirectories(Needs.ROOT.resolve("system-tests/target/logs/kafka-outage"));
        Map<String, String> environment = new HashMap<>(Map.of(
                "JAVA_TOOL_OPTIONS",
                "-Dsun.net.inetaddr.ttl=1 -Dsun.net.inetaddr.negative.ttl=1 -Djdk.net.hosts.file="
                        + folder.resolve("hosts"),
                "KAFKA_BOOTSTRAP_SERVERS",
                "kafka.test:" + kafkaPort,
                "RIBWATCH_KAFKA_PARTITIONS",
                "2",
                "RIBWATCH_COLLECTOR_PORT",
                Integer.toString(bmpPort),
                "RIBWATCH_WHOIS_ENABLED",
                "false",
                "RIBWATCH_ALERTING_FILE",
                alerts.toString(),
                "QUARKUS_DATASOURCE_REACTIVE_URL",
                database.location(),
                "QUARKUS_DATASOURCE_USERNAME",
                database.user(),
                "QUARKUS_DATASOURCE_PASSWORD",
                database.password()));
        for (String name : SERVICES) {
            http.put(name, new Api(Programs.freePort()));
            environment.put("QUARKUS_HTTP_PORT", Integer.toString(http.get(name).port()));
            daemons.add(Daemon.start(Programs.service(name), environment, logs.resolve(name + ".log")));
        }
    }
}
