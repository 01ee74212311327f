package io.ribwatch.system.upgrade;

import static io.ribwatch.system.upgrade.Network.BUSY;
import static io.ribwatch.system.upgrade.Network.ORIGIN;
import static io.ribwatch.system.upgrade.Network.prefixes;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.command.folder.Trees;
import io.ribwatch.system.alerts.Inbox;
import io.ribwatch.system.mrt.Archive;
import io.ribwatch.system.roles.Rights;
import io.ribwatch.system.rpki.Roas;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.RouteDistinguisher;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.PeerKey;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/**
 * The first release stores a {@link Network}, is backed up, and stops while records wait in Kafka. This version then
 * takes over, first the data as they lie and then the backup. The right answers are those that the release itself gives
 * when it goes on from there. Only public interfaces are used, so the test holds for any layout of the tables.
 */
@Tag("upgrade")
@OwnStack
@Order(1)
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class UpgradeIT {
    private static final String WATCHED = "203.0.113.0/24";
    private static final String MORE_SPECIFIC = "203.0.113.128/25";
    private static final long ENDED_HIJACKER = 64665;
    private static final long HIJACKER = 64666;
    private static final long SILENCED_HIJACKER = 64667;
    private static final long NEW_HIJACKER = 64668;
    private static final BmpWriter LINK_LOCAL = BmpWriter.peer("fe80::1", 64551);
    private static final BmpWriter IN_VRF = inVrf(0x0002_0000_fbf4_0001L);

    private static final String ALERTS = """
            receivers: [{name: on-call, type: webhook, url: "%s"}]
            routing: [{match: {alertname: wrong-origin}, group_wait: 0s, group_interval: 0s}]
            watch: [{prefix: %s, origins: [64500]}]
            """;

    @TempDir
    static Path folder;

    private static List<String> release;
    private static Inbox inbox;
    private static TestStack stack;
    private static Api api;
    private static Network network;
    private static Path archive;
    private static Path severalTables;
    private static Path backup;
    private static String token;
    private static String revokedToken;
    private static Answers released;

    @BeforeAll
    static void runTheRelease() throws Exception {
        Needs.program("pg_dump");
        release = FirstRelease.command();
        inbox = new Inbox();
        Path alerts = Files.writeString(folder.resolve("alerts.yaml"), ALERTS.formatted(inbox.url("on-call"), WATCHED));
        publishRoas("10.0.0.0/18 24 64510");
        stack = TestStack.start(
                "upgrade",
                release,
                Map.of(
                        "RIBWATCH_WRITER_QUIET_TIMEOUT",
                        "1h",
                        "RIBWATCH_WRITER_HEARTBEAT_TIMEOUT",
                        "1h",
                        "RIBWATCH_ALERTING_FILE",
                        alerts.toString(),
                        "RIBWATCH_RPKI_SOURCES",
                        folder.resolve("vrps.json").toString()));
        api = stack.api;
        Wait.until(() -> assertThat(api.list("/rpki/vrps")).hasSize(1));

        network = new Network(stack);
        network.dump();
        network.flap();
        network.retireARouter();
        network.dumpAgainAfterPeerDown();
        publishRoas("10.0.0.0/18 24 64510", "10.0.96.0/22 24 64521");
        Wait.until(() -> assertThat(api.list("/rpki/changes")).hasSize(1));
        raiseAlerts(network.dumpAgainAfterReconnect());
        importAnArchive();
        token = createToken("grafana");
        revokedToken = createToken("former");
        run(release, "token", "revoke", "former");
        reportPeersThatHaveTwins();
        network.startALateDump();
        stopWithRecordsWaiting();
    }

    @AfterAll
    static void stop() {
        if (stack != null) {
            stack.close();
        }
        if (inbox != null) {
            inbox.close();
        }
    }

    @Test
    @Order(1)
    void theDataOfTheReleaseGiveTheSameAnswersAndCarryOn() throws Exception {
        Answers upgraded = startAndAsk(Programs.ribwatch());
        carriesOn();

        assertThat(upgraded.differencesFrom(answersOfTheRelease())).isEmpty();
    }

    @Test
    @Order(2)
    void itsBackupGivesTheSameAnswersAndCarriesOn() throws Exception {
        Answers expected = answersOfTheRelease();
        restore(Programs.ribwatch());

        assertThat(startAndAsk(Programs.ribwatch()).differencesFrom(expected)).isEmpty();
        carriesOn();
    }

    @Test
    @Order(3)
    void theAnswersThatAreComparedSaySomething() throws Exception {
        Answers answers = answersOfTheRelease();

        assertThat(answers.to("/routes").findValuesAsText("family").stream().distinct())
                .hasSize(12);
        assertThat(answers.to("openbmp.ip_rib")).isNotEmpty();
        assertThat(answers.empty())
                .as("those that need enrichment")
                .containsExactlyInAnyOrder(
                        "openbmp.geo_ip", "openbmp.info_asn", "openbmp.info_route", "openbmp.pdb_exchange_peers");
    }

    private static void raiseAlerts(Router core) throws IOException {
        post(
                "/silences",
                "{\"matchers\": {\"origin\": \"" + SILENCED_HIJACKER
                        + "\"}, \"duration\": \"1d\", \"comment\": \"a drill\"}");
        core.announce(BUSY, ENDED_HIJACKER, WATCHED);
        awaitNotified(ENDED_HIJACKER, "firing");
        core.announce(BUSY, HIJACKER, WATCHED).announce(Network.UNCONFIRMED, SILENCED_HIJACKER, WATCHED);
        awaitNotified(ENDED_HIJACKER, "resolved");
        awaitNotified(HIJACKER, "firing");
        Wait.until(() ->
                assertThat(hijack(SILENCED_HIJACKER).get("state").asText()).isEqualTo("firing"));
        post("/alerts/" + hijack(HIJACKER).get("id").asText() + "/acknowledgement", "{\"comment\": \"calling them\"}");
        Wait.until(() -> assertThat(api.list("/deliveries?state=pending")).isEmpty());
    }

    private static void reportPeersThatHaveTwins() throws IOException {
        try (Router router = stack.router("twins")) {
            for (BmpWriter peer : List.of(LINK_LOCAL, IN_VRF)) {
                router.up(peer).announce(peer, 64550, "198.18.50.0/24").endOfRib(peer);
            }
        }
        api.awaitTables("twins", "fe80::1 in-pre ipv4-unicast stale 1", "198.51.100.1 in-pre ipv4-unicast stale 1");
    }

    /** The release could not tell these peers from their twins, and stored less of their identities. */
    private static void peersKeepTheirIdsBesideTheirTwins() throws IOException {
        List<String> stored = api.fields("/routes?router=twins", "peer_id", "since");
        try (Router router = stack.router("twins")) {
            router.up(BmpWriter.peer("fe80::1", 64552));
            for (BmpWriter peer : List.of(LINK_LOCAL, IN_VRF)) {
                router.up(peer).announce(peer, 64550, "198.18.50.0/24").endOfRib(peer);
            }
            router.up(inVrf(0x0000_fbf4_0000_0001L));
            Wait.until(() ->
                    assertThat(api.fields("/peers?router=twins", "state")).containsExactly("up", "up", "up", "up"));
            api.awaitTables(
                    "twins", "fe80::1 in-pre ipv4-unicast synced 1", "198.51.100.1 in-pre ipv4-unicast synced 1");
        }
        assertThat(api.fields("/routes?router=twins", "peer_id", "since")).isEqualTo(stored);
    }

    private static BmpWriter inVrf(long distinguisher) {
        return BUSY.withKey(new PeerKey(
                1, new RouteDistinguisher(distinguisher), BUSY.header().key().address()));
    }

    private static void importAnArchive() throws Exception {
        Instant time = network.importedAt;
        archive = new Archive()
                .table(time)
                .route(time, Archive.FIRST, "198.18.0.0/16", 64540)
                .route(time, Archive.SECOND, "2001:db8:40::/48", 64540)
                .announce(time.plusSeconds(20), Archive.FIRST, 64541, "198.18.0.0/16", "198.19.0.0/16")
                .withdraw(time.plusSeconds(40), Archive.FIRST, "198.18.0.0/16")
                .save(folder);
        run(release, "import", archive, "--router", "archive");
        severalTables = birdsTables(time)
                .fromLinkLocal(time, 64551, announcement(64551))
                .save(folder);
        run(release, "import", severalTables, "--router", "bird");
        // What TimescaleDB's policy would do within the hour.
        if (api.get("/status").at("/database/timescaledb").asText().equals("community")) {
            assertThat(stack.database().column("""
                    SELECT compress_chunk(chunk) FROM timescaledb_information.hypertables,
                        show_chunks(hypertable_name::text::regclass, older_than => interval '2 days') chunk
                    WHERE compression_enabled
                    """)).isNotEmpty();
        }
    }

    private static Archive birdsTables(Instant time) {
        return new Archive()
                .table(time, "master4")
                .route(time, Archive.FIRST, "198.18.1.0/24", 64540)
                .table(time, "small4")
                .route(time, Archive.FIRST, "198.18.2.0/24", 64540);
    }

    private static byte[] announcement(long asn) {
        return UpdateWriter.path(asn).announce("fe80::1", "2001:db8:50::/48").toBytes();
    }

    /** The release kept a file's last table alone, and knew a link-local peer by its address. */
    private static void anImportedRouterKeepsItsPeersAndGainsItsTables() throws Exception {
        List<String> peers = api.fields("/peers?router=bird", "id", "address", "asn");
        assertThat(Programs.run(Archive.importing(stack, "bird", severalTables)))
                .contains("already imported", "an earlier release kept only its last table");
        Instant later = network.importedAt.plusSeconds(60);
        Path next = birdsTables(later)
                .fromLinkLocal(later, 64552, announcement(64552))
                .fromLinkLocal(later, 64551, announcement(64551))
                .save(folder);
        Programs.run(Archive.importing(stack, "bird", next));
        assertThat(api.fields("/peers?router=bird", "id", "address", "asn"))
                .hasSize(4)
                .containsAll(peers);
        assertThat(api.fields("/routes?router=bird", "peer_distinguisher", "prefix", "origin_asn"))
                .containsExactlyInAnyOrder(
                        "0:0 198.18.1.0/24 64540",
                        "small4 198.18.2.0/24 64540",
                        "0:0 2001:db8:50::/48 64551",
                        "0:0 2001:db8:50::/48 64552");
    }

    private static void stopWithRecordsWaiting() throws Exception {
        Wait.until(
                () -> assertThat(api.list("/rpki/invalids")).isNotEmpty().allMatch(pair -> pair.hasNonNull("since")));
        ProcessHandle writer = stack.process("rib-writer");
        Programs.signal(writer.pid(), "STOP");
        try {
            network.sendTheLastRecords(MORE_SPECIFIC);
            run(release, "backup", folder.resolve("backups"));
            assertThat(api.tables("late")).containsExactly("198.51.100.5 in-pre ipv4-unicast syncing 50");

            // Once the collector has gone, the launcher is stopping and starts no other writer.
            ProcessHandle collector = stack.process("collector");
            Programs.signal(stack.launcher().pid(), "TERM");
            Wait.until(() -> assertThat(collector.isAlive()).isFalse());
        } finally {
            writer.destroyForcibly();
        }
        stack.launcher().close();
        try (Stream<Path> files = Files.list(folder.resolve("backups"))) {
            backup = files.filter(file -> file.toString().endsWith(".dump"))
                    .findAny()
                    .orElseThrow();
        }
        copy(stack.data.resolve("kafka"), folder.resolve("kafka"));
    }

    private static Answers answersOfTheRelease() throws Exception {
        if (released == null) {
            restore(release);
            released = startAndAsk(release);
        }
        return released;
    }

    /** Puts Kafka and the validator's file back as the release left them, and the backup in place of the database. */
    private static void restore(List<String> version) throws Exception {
        List<String> command = new ArrayList<>(version);
        command.addAll(List.of("restore", backup.toString()));
        command.addAll(stack.loseDatabase());
        Programs.run(command);
        Trees.delete(stack.data.resolve("kafka"));
        copy(folder.resolve("kafka"), stack.data.resolve("kafka"));
        publishRoas("10.0.0.0/18 24 64510", "10.0.96.0/22 24 64521");
    }

    private static Answers startAndAsk(List<String> version) throws Exception {
        inbox.clear();
        stack.start(version);
        api.awaitNoLag();
        api.awaitTables("late", "198.51.100.5 in-pre ipv4-unicast stale 100");
        assertThat(api.fields("/history?router=late", "change", "prefix"))
                .containsExactlyInAnyOrder(
                        "withdraw 10.0.0.0/24",
                        "withdraw 10.0.1.0/24",
                        "announce 10.0.1.0/24",
                        "announce " + MORE_SPECIFIC);
        Wait.until(() -> assertThat(api.fields("/alerts?name=more-specific", "labels/prefix"))
                .containsExactly(MORE_SPECIFIC));
        return new Answers(stack, network);
    }

    private static void carriesOn() throws Exception {
        Rights.assertAsDecided(stack.database());
        assertThat(whoami(token).body()).contains("grafana");
        assertThat(whoami(revokedToken).statusCode()).isEqualTo(401);
        List<JsonNode> imported = api.list("/history?router=archive");
        run(Programs.ribwatch(), "import", archive, "--router", "archive");
        assertThat(api.list("/history?router=archive")).isEqualTo(imported);
        anImportedRouterKeepsItsPeersAndGainsItsTables();

        try (Router core = stack.router("core")) {
            unchangedRoutesComeBackWithoutHistory(core);
            alertsGoOn(core);
        }
        peersKeepTheirIdsBesideTheirTwins();
        publishRoas("10.0.0.0/18 24 64510", "10.0.96.0/22 24 64521", "10.0.64.0/24 24 64999");
        Wait.until(() -> assertThat(api.fields("/rpki/invalids?origin=" + ORIGIN, "prefix"))
                .contains("10.0.64.0/24"));
    }

    /** Every peer now has the first 99 routes of its first dump. Only the busy one had anything else. */
    private static void unchangedRoutesComeBackWithoutHistory(Router core) throws IOException {
        Instant reconnected = Instant.now();
        for (BmpWriter peer : Network.CORE) {
            core.up(peer).announce(peer, ORIGIN, prefixes(0, 99));
        }
        core.announce(BUSY, HIJACKER, WATCHED).announce(Network.UNCONFIRMED, SILENCED_HIJACKER, WATCHED);
        for (BmpWriter peer : Network.CORE) {
            core.endOfRib(peer);
        }
        api.awaitTables(
                "core",
                "198.51.100.1 in-pre ipv4-unicast synced 100",
                "198.51.100.2 in-pre ipv4-unicast synced 99",
                "198.51.100.3 in-pre ipv4-unicast synced 99",
                "198.51.100.4 in-pre ipv4-unicast synced 100");
        for (String peer : List.of("198.51.100.2", "198.51.100.3", "198.51.100.4")) {
            assertThat(api.fields("/history?router=core&from=" + reconnected + "&peer=" + peer, "change", "prefix"))
                    .as(peer)
                    .containsExactly("withdraw 10.0.99.0/24");
            assertThat(api.list("/routes?router=core&origin=" + ORIGIN + "&peer=" + peer))
                    .hasSize(99)
                    .allMatch(
                            route -> Instant.parse(route.get("since").asText()).isBefore(network.beforeFlaps))
                    .noneMatch(route -> route.get("stale").asBoolean());
        }
        assertThat(api.fields(
                        "/history?router=core&prefix=10.0.7.0/24&from=" + reconnected,
                        "before/origin_asn",
                        "after/origin_asn"))
                .containsExactly("64520 64510");
    }

    private static void alertsGoOn(Router core) throws IOException {
        core.announce(BUSY, NEW_HIJACKER, WATCHED);

        awaitNotified(NEW_HIJACKER, "firing");
        awaitNotified(HIJACKER, "resolved");
        assertThat(hijack(HIJACKER).at("/acknowledgement/comment").asText()).isEqualTo("calling them");
        assertThat(hijack(SILENCED_HIJACKER).get("silenced").asBoolean()).isTrue();
        assertThat(notified())
                .noneMatch(
                        alert -> alert.startsWith(SILENCED_HIJACKER + " ") || alert.startsWith(ENDED_HIJACKER + " "));
    }

    private static JsonNode hijack(long origin) {
        List<JsonNode> alerts = api.list("/alerts?name=wrong-origin").stream()
                .filter(alert -> alert.at("/labels/origin").asLong() == origin)
                .toList();
        assertThat(alerts).as("alerts about AS%d", origin).hasSize(1);
        return alerts.get(0);
    }

    private static void awaitNotified(long origin, String status) {
        Wait.until(() -> assertThat(notified()).contains(origin + " " + status));
    }

    private static List<String> notified() {
        return inbox.posts("on-call").stream()
                .flatMap(post -> post.json().get("alerts").valueStream())
                .map(alert -> Api.line(alert, "labels/origin", "status"))
                .toList();
    }

    private static void publishRoas(String... vrps) throws IOException {
        new Roas(List.of(vrps), Map.of(64510, List.of(64501, 64502))).write(folder.resolve("vrps.json"));
    }

    private static String createToken(String name) throws Exception {
        return run(release, "token", "create", name).replaceAll("(?s).*(rbw_\\S+).*", "$1");
    }

    private static HttpResponse<String> whoami(String bearer) {
        return api.send(api.request("/api/v1/whoami").header("Authorization", "Bearer " + bearer));
    }

    private static void post(String path, String json) {
        HttpResponse<String> response = api.send(api.request("/api/v1" + path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofString(json)));
        assertThat(response.statusCode()).as(response.body()).isBetween(200, 201);
    }

    private static String run(List<String> version, Object... arguments) throws Exception {
        List<String> command = new ArrayList<>(version);
        Stream.concat(Stream.of(arguments), Stream.of("--data", stack.data))
                .map(String::valueOf)
                .forEach(command::add);
        return Programs.run(command);
    }

    private static void copy(Path from, Path to) throws Exception {
        Programs.run(List.of("cp", "-pR", from.toString(), to.toString()));
    }
}
