package io.ribwatch.system.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionClosed;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.RouterIdentity;
import io.ribwatch.system.stack.Sidecar;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.PartitionInfo;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** What happens to routes when peers, connections and collectors come and go. No timeout fires here. */
class LifeCycleIT {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String TABLE = "198.51.100.1 in-pre ipv4-unicast ";
    private static final String A = "10.0.1.0/24";
    private static final String B = "10.0.2.0/24";
    private static final String C = "10.0.3.0/24";

    private TestStack stack;
    private Api api;

    @BeforeEach
    void useTheSharedStack() throws IOException {
        stack = TestStack.shared();
        api = stack.api;
    }

    private Router dumped(Router router, String name) throws IOException {
        router.up(PEER).announce(PEER, 64510, A, B, C).endOfRib(PEER);
        api.awaitTables(name, TABLE + "synced 3");
        return router;
    }

    @Test
    void aPeerDownHidesRoutesAndOnlyWhatComesBackOtherwiseIsHistory() throws Exception {
        try (Router router = dumped(stack.router("flap"), "flap")) {
            JsonNode before = api.only("/routes?router=flap&prefix=" + A);
            router.down(PEER);
            api.awaitTables("flap", TABLE + "down 0");
            Instant whileDown = Instant.now();

            router.up(PEER).announce(PEER, 64510, A).announce(PEER, 64511, B).endOfRib(PEER);
            api.awaitTables("flap", TABLE + "synced 2");

            assertThat(api.only("/routes?router=flap&prefix=" + A)).isEqualTo(before);
            assertThat(api.fields("/history?router=flap", "change", "prefix"))
                    .containsExactly("withdraw " + C, "update " + B);
            assertThat(api.list("/routes?router=flap&at=" + whileDown)).isEmpty();
            assertThat(api.fields("/peers/" + before.get("peer_id") + "/events", "state", "reason"))
                    .containsExactly(
                            "up Peer Up", "down the peer closed the session without a NOTIFICATION", "up Peer Up");
        }
    }

    @Test
    void aLostConnectionLeavesStaleRoutesUntilTheyAreConfirmedOrSwept() throws Exception {
        dumped(stack.router("lost"), "lost").close();
        api.awaitTables("lost", TABLE + "stale 3");
        assertThat(api.fields("/peers?router=lost", "state")).containsExactly("unknown");

        try (Router router = stack.router("lost").up(PEER).announce(PEER, 64510, A)) {
            Wait.until(() -> assertThat(api.fields("/routes?router=lost", "prefix", "stale"))
                    .containsExactly(A + " false", B + " true", C + " true"));
            router.announce(PEER, 64510, B).endOfRib(PEER);
            api.awaitTables("lost", TABLE + "synced 2");
            assertThat(api.fields("/history?router=lost", "change", "prefix", "cause"))
                    .containsExactly("withdraw " + C + " not in the router's new dump");
            Wait.until(() -> assertThat(
                            api.fields("/routers/" + api.router("lost").get("id") + "/events", "state"))
                    .containsExactly("up", "down", "up"));
        }
    }

    @Test
    void withinARedumpThePastHasTheSameStaleRoutesAsThePresentHad() throws Exception {
        dumped(stack.router("again"), "again").close();
        api.awaitTables("again", TABLE + "stale 3");
        String routes = "/routes?router=again";

        try (Router router =
                stack.router("again").up(PEER).announce(PEER, 64510, A).announce(PEER, 64511, B)) {
            List<String> within = List.of(A + " false", B + " false", C + " true");
            Wait.until(() -> assertThat(api.fields(routes, "prefix", "stale")).isEqualTo(within));
            Instant moment = Instant.now();
            assertThat(api.fields(routes + "&at=" + moment, "prefix", "stale")).isEqualTo(within);

            router.announce(PEER, 64510, C).endOfRib(PEER);
            api.awaitTables("again", TABLE + "synced 3");
            assertThat(api.fields(routes, "stale")).containsOnly("false");
            assertThat(api.fields(routes + "&at=" + moment, "prefix", "stale")).isEqualTo(within);
        }
    }

    @Test
    void aHalfOpenSocketAtAnotherCollectorIsCorrectedAndNeverTakesOver() throws Exception {
        try (Sidecar other = Sidecar.start(stack, "collector", Map.of("RIBWATCH_COLLECTOR_NAME", "other"));
                Router halfOpen = dumped(stack.router("twice"), "twice")) {
            try (Router newer = Router.connect(other.bmpPort(), "twice")) {
                newer.up(PEER).announce(PEER, 64510, A, B).endOfRib(PEER);
                api.awaitTables("twice", TABLE + "synced 2");
            }
            halfOpen.awaitClosed();
            api.awaitTables("twice", TABLE + "stale 2");
            dumped(stack.router("twice"), "twice").close();
            assertThat(api.fields("/history?router=twice", "change", "prefix"))
                    .containsExactly("announce " + C, "withdraw " + C);
        }
    }

    @Test
    void aRetiredRouterLeavesThePresentButNotThePast() throws Exception {
        Router router = dumped(stack.router("retired"), "retired");
        Instant whileUp = Instant.now();
        String path = "/api/v1/routers/" + api.router("retired").get("id");
        assertThat(api.send("DELETE", path).statusCode()).isEqualTo(409);
        router.close();
        Wait.until(() -> assertThat(api.send("DELETE", path).statusCode()).isEqualTo(202));

        Wait.until(() -> assertThat(api.fields("/history?router=retired", "cause"))
                .hasSize(3)
                .containsOnly("the router was retired"));
        api.awaitNoLag();
        assertThat(api.fields("/routers", "name")).doesNotContain("retired");
        assertThat(api.list("/routes?router=retired")).isEmpty();
        assertThat(api.list("/routes?router=retired&at=" + whileUp)).hasSize(3);

        dumped(stack.router("retired"), "retired").close();
    }

    @Test
    void statisticsAreKeptOverTime() throws Exception {
        try (Router router = dumped(stack.router("counting"), "counting")) {
            for (long routes : List.of(7L, -1L)) {
                router.send(PEER.message(
                        BmpMessage.STATISTICS,
                        new ByteWriter()
                                .u32(1)
                                .tlv(0, new ByteWriter().u64(routes).toBytes())
                                .toBytes()));
            }
            String path = "/peers/" + api.only("/peers?router=counting").get("id") + "/statistics";
            Wait.until(() -> assertThat(api.fields(path, "counters/rejected-prefixes"))
                    .containsExactly("18446744073709551615", "7"));
        }
    }

    @Test
    void aConstraintThatRefusesRowsForAWhileCostsNoRecord() throws Exception {
        try (Router router = dumped(stack.router("constrained"), "constrained")) {
            long table = stack.database().number("""
                    SELECT t.id FROM rib_table t JOIN peer p ON p.id = peer_id JOIN router r ON r.id = router_id WHERE name = 'constrained'
                    """);
            stack.database().execute("""
                    CREATE SCHEMA refusal; CREATE SEQUENCE refusal.attempts;
                    GRANT USAGE ON SCHEMA refusal TO PUBLIC; GRANT USAGE ON refusal.attempts TO PUBLIC;
                    ALTER TABLE route_block ADD CHECK (table_id <> %d OR nextval('refusal.attempts') > 3) NOT VALID
                    """.formatted(table));
            try {
                router.announce(PEER, 64510, "10.77.0.0/16");

                api.awaitTables("constrained", TABLE + "synced 4");
                assertThat(stack.database().number("SELECT last_value FROM refusal.attempts"))
                        .isEqualTo(4);
            } finally {
                stack.database().execute("DROP SCHEMA refusal CASCADE");
            }
            assertThat(api.fields("/dead-letters", "router")).doesNotContain("constrained");
        }
    }

    @Test
    void aCollectorsClockThatIsAheadIsNamedAndCutsNoLaterConnection() throws Exception {
        long ahead = Micros.of(Instant.now().plus(Duration.ofMinutes(30)));
        BmpRecord.Builder record = BmpRecord.newBuilder()
                .setTimeMicros(ahead)
                .setConnection(BmpConnection.newBuilder()
                        .setId(1)
                        .setStartedMicros(ahead)
                        .setCollector("fast")
                        .setRouter(RouterIdentity.newBuilder()
                                .setKey("127.0.0.1/early")
                                .setName("early")
                                .setAddress("127.0.0.1")));
        publishToAll(
                record.setOpened(ConnectionOpened.getDefaultInstance()).build().toByteArray(),
                record.setClosed(ConnectionClosed.getDefaultInstance()).build().toByteArray());

        try (Router router = dumped(stack.router("early"), "early")) {
            router.withdraw(PEER, A);

            api.awaitTables("early", TABLE + "synced 2");
            assertThat(api.router("early").get("state").asText()).isEqualTo("up");
            assertThat(api.fields("/history?router=early", "change", "prefix")).containsExactly("withdraw " + A);
            assertThat(api.get("/status").get("problems").toString())
                    .containsPattern("The clock of collector fast is (2\\d|30)m ahead");
        } finally {
            stack.database().execute("DELETE FROM collector_clock");
        }
    }

    private void publishToAll(byte[]... values) throws Exception {
        try (KafkaProducer<byte[], byte[]> producer =
                new KafkaProducer<>(stack.kafkaConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
            for (PartitionInfo partition : producer.partitionsFor(Topics.BMP)) {
                for (byte[] value : values) {
                    producer.send(new ProducerRecord<>(Topics.BMP, partition.partition(), null, value))
                            .get();
                }
            }
        }
    }

    @Test
    void aRecordThatCanNeverBeAppliedIsADeadLetterAndTheRestGoOn() throws Exception {
        try (Router router = dumped(stack.router("poisoned"), "poisoned")) {
            BmpRecord unstorable = BmpRecord.newBuilder()
                    .setTimeMicros(1)
                    .setConnection(BmpConnection.newBuilder()
                            .setStartedMicros(1)
                            .setRouter(RouterIdentity.newBuilder()
                                    .setKey("k")
                                    .setName("forged")
                                    .setAddress("no address")))
                    .setOpened(ConnectionOpened.getDefaultInstance())
                    .build();
            publishToAll("not protobuf".getBytes(UTF_8), unstorable.toByteArray());
            router.withdraw(PEER, A);

            api.awaitTables("poisoned", TABLE + "synced 2");
            Wait.until(() -> assertThat(api.fields("/dead-letters", "service", "cause"))
                    .anyMatch(letter -> letter.matches("rib-writer .*it is no BmpRecord.*"))
                    .anyMatch(letter -> letter.matches("rib-writer .*inet.*no address.*")));
        }
    }
}
