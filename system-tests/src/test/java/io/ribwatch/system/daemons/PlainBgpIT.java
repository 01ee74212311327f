package io.ribwatch.system.daemons;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Micros;
import io.ribwatch.events.Topics;
import io.ribwatch.events.v1.RedumpCommand;
import io.ribwatch.system.stack.OwnStack;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.BgpMessage;
import io.ribwatch.wire.bgp.Notification;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.IpAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Routers that do not connect to the BMP port, under {@code ribwatch up}. BIRD's session is iBGP, and GoBGP's eBGP. */
@Tag("daemon")
@OwnStack
class PlainBgpIT {
    private static final long COLLECTOR_AS = 64500;
    private static final long GOBGP_AS = 4_200_000_001L;
    private static final String PASSWORD = "open sesame";

    private static final String BIRD = """
            router id 192.0.2.1;
            log stderr all;
            protocol device {}
            protocol static north {
              ipv4;
              route 198.51.100.0/24 blackhole { bgp_path.prepend(4200000010); bgp_path.prepend(64501); bgp_community.add((64500,1)); };
              route 10.1.0.0/16 blackhole { bgp_path = +empty+; bgp_community.add((64500,3)); };
            }
            protocol static south {
              ipv4;
              route 198.51.100.0/24 blackhole { bgp_path.prepend(4200000010); bgp_path.prepend(64502); bgp_community.add((64500,2)); };
            }
            protocol static six {
              ipv6;
              route 2001:db8:1::/48 blackhole { bgp_path.prepend(64511); bgp_community.add((64500,6)); };
            }
            protocol bgp ribwatch {
              local 127.0.7.1 port %d as 64500;
              strict bind;
              neighbor 127.0.0.1 port %d as 64500;
              password "%s";
              rr client;
              connect delay time 1;
              connect retry time 2;
              ipv4 { import all; export all; add paths tx; next hop address 192.0.2.1; };
              ipv6 { import all; export all; next hop address 2001:db8::1; };
            }
            """;

    private static final String GOBGP_OPTIONS = """
            [neighbors.add-paths.config]
            send-max = 8
            [neighbors.graceful-restart.config]
            enabled = true
            """;

    private static final String FRR = """
            hostname frr-passive
            router bgp 64500
             bgp router-id 192.0.2.5
             no bgp ebgp-requires-policy
             neighbor 127.0.7.6 remote-as 64501
             neighbor 127.0.7.6 passive
             neighbor 127.0.7.6 ebgp-multihop 2
             bmp targets ribwatch
              bmp monitor ipv4 unicast post-policy
              bmp listener 127.0.7.5 port %d
             exit
            """;

    private static TestStack stack;
    private static Api api;
    private static Api collector;
    private static int bgpPort;
    private static int passivePort;
    private static GoBgp.Speaker passive;
    private static Frr frr;

    @BeforeAll
    static void start(@TempDir Path folder) throws IOException {
        List.of("bird", "birdc", "gobgpd", "bgpd", "vtysh").forEach(Needs::program);
        bgpPort = Programs.freePort();
        passivePort = Programs.freePort();
        passive = GoBgp.Speaker.at("127.0.7.5", 64500);
        frr = Frr.start(folder, passive, FRR.formatted(passivePort));
        Path passwords =
                Files.writeString(folder.resolve("md5"), "127.0.7.1=" + PASSWORD + "\n127.0.7.2=" + PASSWORD + "\n");
        Path roas = Files.writeString(folder.resolve("roas.json"), """
                {"roas": [{"asn": 64510, "prefix": "203.0.113.0/24", "maxLength": 24}]}
                """);
        Path alerts = Files.writeString(folder.resolve("alerts.yaml"), """
                watch: [{prefix: 203.0.113.0/24, origins: [64510]}]
                rules: {rpki-invalid: {for: 0s}}
                """);
        String options = "--bgp-port " + bgpPort + " --bgp-neighbor bird@127.0.7.1=64500"
                + " --bgp-neighbor gobgp@127.0.7.2=" + GOBGP_AS + " --bgp-neighbor 127.0.7.3=64500"
                + " --connect-to 127.0.7.5:" + passivePort + " --rpki " + roas + " --alerts " + alerts;
        stack = TestStack.startEmbedded(
                "plain-bgp",
                Map.of(
                        "RIBWATCH_WRITER_QUIET_TIMEOUT", "1h",
                        "RIBWATCH_COLLECTOR_BGP_ASN", Long.toString(COLLECTOR_AS),
                        "RIBWATCH_COLLECTOR_BGP_PASSWORDS_FILE", passwords.toString()),
                options.split(" ", -1));
        api = stack.api;
        collector = new Api(URI.create(stack.published("collector.url")).getPort());
        awaitLog("from 3 neighbours, 2 of them with TCP MD5");
    }

    @AfterAll
    static void stop() throws IOException {
        if (frr != null) {
            frr.close();
        }
        if (stack != null) {
            try (TestStack running = stack) {
                assertThat(running.log("collector") + running.output()).doesNotContain("sesame");
            }
        }
    }

    @Test
    void birdGivesTheRibThatItAdvertises(@TempDir Path folder) throws Exception {
        int port = Programs.freePort();
        long dropped = badSignatures();
        try (Bird bird = Bird.start(folder, BIRD.formatted(port, bgpPort, "wrong"))) {
            bird.daemon().await(() -> assertThat(badSignatures()).isGreaterThan(dropped));
            assertThat(bird.cli("show protocols ribwatch")).doesNotContain("Established");
            assertThat(api.fields("/routers", "name")).doesNotContain("bird");

            bird.configure(BIRD.formatted(port, bgpPort, PASSWORD));
            awaitAgreement(bird, 4);
            api.awaitTables(
                    "bird", "127.0.7.1 in-post ipv4-unicast synced 3", "127.0.7.1 in-post ipv6-unicast synced 1");
            assertThat(api.fields("/routes?router=bird&prefix=10.1.0.0/16", "origin_asn"))
                    .containsExactly("64500");
            assertThat(bird.cli("show route protocol ribwatch")).doesNotContain("/");

            bird.cli("disable south");
            awaitAgreement(bird, 3);

            bird.cli("disable ribwatch \"new line card\"");
            awaitRouter("bird", "down");
            assertThat(api.router("bird").get("reason").asText())
                    .contains("Administrative Shutdown (\"new line card\")");
            api.awaitTables("bird", "127.0.7.1 in-post ipv4-unicast stale 2", "127.0.7.1 in-post ipv6-unicast stale 1");

            bird.cli("disable six");
            bird.cli("enable ribwatch");
            api.awaitTables(
                    "bird", "127.0.7.1 in-post ipv4-unicast synced 2", "127.0.7.1 in-post ipv6-unicast synced 0");
            awaitAgreement(bird, 2);
            assertThat(api.fields("/peers/" + api.only("/peers?router=bird").get("id") + "/events", "state"))
                    .isNotEmpty()
                    .doesNotContain("down");
        }
    }

    private static void awaitAgreement(Bird bird, int paths) {
        bird.daemon()
                .await(() -> assertThat(api.list("/routes?router=bird"))
                        .map(route -> Api.line(route, "prefix", "as_path_text", "communities/0"))
                        .containsExactlyInAnyOrderElementsOf(bird.exported("ribwatch"))
                        .hasSize(paths));
    }

    @Test
    void goBgpGivesTheRibThatItAdvertisesAndItsRoutesAreJudged(@TempDir Path folder) throws Exception {
        long dropped = badSignatures();
        try (GoBgp stranger = goBgp(folder, "wrong")) {
            stranger.daemon().await(() -> assertThat(badSignatures()).isGreaterThan(dropped));
            assertThat(stranger.cli("neighbor")).doesNotContain("Establ");
            assertThat(api.fields("/routers", "name")).doesNotContain("gobgp");
        }
        try (GoBgp router = goBgp(folder, PASSWORD)) {
            router.cli("global rib add 203.0.113.0/24 identifier 1 nexthop 192.0.2.7 aspath 64501,64510 med 5");
            router.cli("global rib add 10.2.0.0/16 nexthop 192.0.2.7 large-community 4200000001:1:2");
            router.cli("global rib add -a ipv6 2001:db8:2::/48 nexthop 2001:db8::7 aspath 4200000010");
            awaitAgreement(router, 3);
            api.awaitTables(
                    "gobgp", "127.0.7.2 in-post ipv4-unicast synced 2", "127.0.7.2 in-post ipv6-unicast synced 1");
            assertThat(api.fields("/peers?router=gobgp", "asn", "session/local_asn", "role"))
                    .containsExactly(GOBGP_AS + " " + GOBGP_AS + " null");

            router.cli("global rib add 203.0.113.0/24 identifier 2 nexthop 192.0.2.8 aspath 64502,64666");
            awaitAgreement(router, 4);
            Wait.until(() -> assertThat(firing("gobgp"))
                    .containsExactlyInAnyOrder("wrong-origin accepted", "rpki-invalid accepted"));
            assertThat(api.fields("/routes?router=gobgp&rpki=invalid", "origin_asn"))
                    .containsExactly("64666");

            router.cli("global rib del 203.0.113.0/24 identifier 2");
            awaitAgreement(router, 3);
            Wait.until(() -> assertThat(firing("gobgp")).doesNotContain("wrong-origin accepted"));
        }
    }

    private static GoBgp goBgp(Path folder, String password) throws IOException {
        return GoBgp.start(
                folder,
                GoBgp.Speaker.at("127.0.7.2", GOBGP_AS),
                new GoBgp.Speaker("127.0.0.1", COLLECTOR_AS, bgpPort),
                password,
                List.of("ipv4-unicast", "ipv6-unicast"),
                GOBGP_OPTIONS);
    }

    private static void awaitAgreement(GoBgp router, int paths) {
        router.daemon().await(() -> {
            List<String> advertised = new ArrayList<>();
            for (String family : List.of("ipv4", "ipv6")) {
                advertised.addAll(GoBgpRib.ofDaemon(router.cli("-j neighbor 127.0.0.1 adj-out -a " + family)));
            }
            assertThat(api.list("/routes?router=gobgp"))
                    .map(GoBgpRib::ofRibwatch)
                    .containsExactlyInAnyOrderElementsOf(advertised)
                    .hasSize(paths);
        });
    }

    private static List<String> firing(String router) {
        return api.list("/alerts").stream()
                .filter(alert -> Api.line(alert, "labels/router", "state").equals(router + " firing"))
                .map(alert -> Api.line(alert, "name", "labels/reach"))
                .toList();
    }

    @Test
    void anUnlistedAddressAndAWrongAsAreToldWhyAndLogged() throws Exception {
        try (Socket unlisted = dial("127.0.7.4")) {
            assertThat(lastWords(unlisted)).isEqualTo("Cease: Connection Rejected");
        }
        awaitLog("Refused the BGP connection from 127.0.7.4: it is not in ribwatch.collector.bgp.neighbors");

        try (Socket wrongAs = open(64999)) {
            assertThat(lastWords(wrongAs)).isEqualTo("OPEN Message Error: Bad Peer AS");
        }
        awaitLog("from 127.0.7.3: it is in AS64999, but ribwatch.collector.bgp.neighbors lists it in AS64500");
        assertThat(collector.metric("ribwatch_collector_refusals_total{guard=\"bgp_neighbor"))
                .isOne();
    }

    @Test
    void aNewSessionReplacesTheOldAndAForcedDumpResetsIt() throws Exception {
        try (Socket lost = open(64500)) {
            awaitRouter("127.0.7.3", "up");
            try (Socket next = open(64500)) {
                assertThat(lastWords(lost)).isEqualTo("Cease: Connection Collision Resolution");
                awaitRouter("127.0.7.3", "up");

                RedumpCommand everyRouter = RedumpCommand.newBuilder()
                        .setTimeMicros(Micros.now())
                        .setReason("a loss")
                        .build();
                try (KafkaProducer<byte[], byte[]> kafka = new KafkaProducer<>(
                        stack.kafkaConfig(), new ByteArraySerializer(), new ByteArraySerializer())) {
                    kafka.send(new ProducerRecord<>(Topics.COMMANDS, everyRouter.toByteArray()))
                            .get();
                }
                assertThat(lastWords(next))
                        .isEqualTo("Cease: Administrative Reset (\"closed to make the router dump again: a loss\")");
            }
        }
        Wait.until(() ->
                assertThat(collector.metric("ribwatch_collector_bgp_sessions")).isZero());
    }

    private static Socket dial(String from) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), bgpPort, InetAddress.getByName(from), 0);
        socket.setSoTimeout(120_000);
        return socket;
    }

    private static Socket open(long asn) throws IOException {
        Socket socket = dial("127.0.7.3");
        socket.getOutputStream().write(BmpWriter.open(asn, 90, IpAddress.parse("192.0.2.3"), new byte[0]));
        socket.getOutputStream().write(BgpMessage.write(BgpMessage.KEEPALIVE, new byte[0]));
        return socket;
    }

    /** The NOTIFICATION with which the collector closes the socket. */
    private static String lastWords(Socket socket) throws IOException, MalformedException {
        ByteReader in = new ByteReader(socket.getInputStream().readAllBytes(), "the stream");
        while (in.peek(BgpMessage.HEADER_BYTES - 1) != BgpMessage.NOTIFICATION) {
            in.skip(in.copy().skip(16).u16());
        }
        return Notification.read(in).toString();
    }

    @Test
    void withPasswordsThatItCannotSignWithTheCollectorDoesNotStart() throws Exception {
        Programs.Result start = Programs.attempt(
                List.of(
                        Programs.java(),
                        "-Dio.netty.transport.noNative=true",
                        "-jar",
                        Needs.ROOT
                                .resolve("collector/target/quarkus-app/quarkus-run.jar")
                                .toString()),
                Map.of(
                        "KAFKA_BOOTSTRAP_SERVERS", stack.published("kafka.address"),
                        "QUARKUS_HTTP_PORT", Integer.toString(Programs.freePort()),
                        "RIBWATCH_COLLECTOR_PORT", Integer.toString(Programs.freePort()),
                        "RIBWATCH_COLLECTOR_BGP_PORT", Integer.toString(Programs.freePort()),
                        "RIBWATCH_COLLECTOR_BGP_NEIGHBORS", "127.0.7.1=64500",
                        "RIBWATCH_COLLECTOR_BGP_PASSWORDS", "127.0.7.1=" + PASSWORD));

        assertThat(start.status()).isOne();
        assertThat(start.output())
                .contains("TCP MD5 is not available: it needs Linux")
                .doesNotContain(PASSWORD, "Accepting BGP");
    }

    @Test
    void aPassiveFrrIsReachedAndAgainAfterItsRestart(@TempDir Path folder) throws Exception {
        try (GoBgp neighbor =
                GoBgp.start(folder, GoBgp.Speaker.at("127.0.7.6", 64501), passive, List.of("ipv4-unicast"), "")) {
            neighbor.cli("global rib add 10.5.0.0/16 nexthop 192.0.2.7");
            frr.daemon()
                    .await(() -> assertThat(api.fields("/routes?router=frr-passive", "prefix"))
                            .containsExactly("10.5.0.0/16"));
            assertThat(api.router("frr-passive").get("address").asText()).isEqualTo("127.0.7.5");
        }

        frr.close();
        awaitRouter("frr-passive", "down");
        awaitLog("Cannot connect to the BMP of 127.0.7.5 port " + passivePort);
        assertThat(collector.metric("ribwatch_collector_connect_failures_total"))
                .isPositive();
        frr = Frr.start(frr.folder(), passive, FRR.formatted(passivePort));
        awaitRouter("frr-passive", "up");
    }

    private static void awaitRouter(String name, String state) {
        Wait.until(() -> assertThat(api.fields("/routers", "name", "state")).contains(name + " " + state));
    }

    private static void awaitLog(String text) {
        Wait.until(() -> assertThat(stack.log("collector")).contains(text));
    }

    /** The kernel drops a segment with a wrong signature, so its counter is all that shows of an attempt. */
    private static long badSignatures() throws IOException {
        List<String> lines = Files.readAllLines(Path.of("/proc/net/netstat"));
        int column = List.of(lines.get(0).split(" ", -1)).indexOf("TCPMD5Failure");
        return Long.parseLong(lines.get(1).split(" ", -1)[column]);
    }
}
