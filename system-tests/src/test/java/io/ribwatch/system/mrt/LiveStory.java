package io.ribwatch.system.mrt;

import static io.ribwatch.system.mrt.Archive.FIRST;
import static io.ribwatch.system.mrt.Archive.SECOND;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.ribwatch.command.input.InputFile;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AsPath;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.net.IpAddress;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;

/** Imported routers beside live ones. */
record LiveStory(TestStack stack, Path folder) {
    static final String ALERTS = """
            rules:
              peer-down: {for: 0s}
              router-down: {for: 0s}
              rpki-invalid: {for: 0s}
              churn-storm: {min_per_minute: 10}
            watch:
              - {prefix: 10.99.0.0/16, origins: 64510, max_length: 24}
            """;
    static final String ROAS = """
            {"roas": [{"prefix": "10.99.0.0/16", "maxLength": 24, "asn": 64510, "ta": "test"}]}
            """;

    private static final long HIJACKER = 64666;
    private static final int FLAPS = 12;
    private static final BmpWriter ONE = BmpWriter.peer(FIRST, 64501);
    private static final BmpWriter TWO = BmpWriter.peer(SECOND, 64501);

    /** A live router then does what the files did, so each rule has run over both by the time that it fires. */
    void onlyTheLiveRouterAlertsAndExpires() throws Exception {
        Instant time = Instant.now().minusSeconds(20);
        Archive archive = new Archive()
                .table(time)
                .route(time, FIRST, "10.99.1.0/24", HIJACKER)
                .route(time, FIRST, "10.99.2.0/24", HIJACKER);
        for (int i = 0; i < 1000; i++) {
            archive.announce(time, FIRST, 65000 + i % 2, "10.98.0.0/24");
        }
        for (int i = 0; i < FLAPS; i++) {
            archive.state(time, SECOND, 5, 6)
                    .announce(time, SECOND, 65000, "10.98.0.0/24")
                    .state(time, SECOND, 6, 1);
        }
        Path file = archive.save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "recent", file))).doesNotContain("retention");

        try (Router live = stack.router("control").up(ONE).endOfRib(ONE).announce(ONE, HIJACKER, "10.99.1.0/24")) {
            for (int i = 0; i < 1000; i++) {
                live.announce(ONE, 65000 + i % 2, "10.98.0.0/24");
            }
            for (int i = 0; i < FLAPS; i++) {
                live.up(TWO).down(TWO);
            }
            Wait.until(() -> assertThat(stack.api.fields("/alerts", "name", "labels/router"))
                    .contains(
                            "peer-down control",
                            "peer-flap control",
                            "wrong-origin control",
                            "rpki-invalid control",
                            "churn-storm control"));
            assertThat(stack.api.fields("/routes?prefix=10.99.0.0/16&match=covered", "router", "prefix"))
                    .containsExactly("control 10.99.1.0/24");
            assertThat(stack.api.fields("/prefixes?prefix=10.99.0.0/16&match=covered", "prefix", "peer_count"))
                    .containsExactly("10.99.1.0/24 1");
            assertThat(stack.api.list("/routes?prefix=10.99.0.0/16&match=covered&router=recent"))
                    .hasSize(2);
            stack.api.expect(400, "/routes?at=2014-03-01");
            assertThat(InProcess.attempt(Archive.importing(stack, "control", file))
                            .output())
                    .contains("reports over BMP is named control");
        }
        stack.api.awaitTables("control", FIRST + " in-pre ipv4-unicast down 0");
        Wait.until(() ->
                assertThat(stack.api.fields("/alerts", "name", "labels/router")).contains("router-down control"));
        assertThat(stack.api.fields("/alerts", "labels/router")).isSubsetOf("control", "exporter", "fabric", "null");
        assertThat(stack.api.tables("recent")).contains(FIRST + " in-pre ipv4-unicast synced 3");
        assertThat(stack.api.fields("/stats/churn", "router"))
                .contains("control")
                .doesNotContain("recent");
        assertThat(stack.api.list("/stats/churn?router=recent")).isNotEmpty();
        stack.api.expect(400, "/routes?router=control&at=2014-03-01");
        stack.api.expect(400, "/history?from=2014-03-01&router=nobody");

        int imported = stack.api.router("recent").get("id").asInt();
        try (Router namesake = stack.router("recent").up(ONE)) {
            namesake.announce(ONE, 65000, "10.97.0.0/24");
            Wait.until(() -> assertThat(stack.api.fields("/routes?router=recent", "prefix"))
                    .containsExactly("10.97.0.0/24"));
        }
        assertThat(stack.api.list("/routes?router=" + imported)).hasSize(3);
    }

    void aLiveRouterComesBackFromItsExport() throws Exception {
        Path out = folder.resolve("exporter.mrt.bz2");
        List<JsonNode> before;
        try (Router live = stack.router("exporter").up(ONE)) {
            live.send(ONE.monitor(UpdateWriter.path(AsPath.parse("(65001) 64501 4200000000 {64511,64512}"))
                    .attribute(AttributeType.MULTI_EXIT_DISC, hex("ffffffff"))
                    .attribute(AttributeType.LOCAL_PREF, hex("00000000"))
                    .attribute(AttributeType.ATOMIC_AGGREGATE, new byte[0])
                    .attribute(AttributeType.AGGREGATOR, hex("fa56ea00 c0000207"))
                    .attribute(AttributeType.COMMUNITIES, hex("fbf50064 ffffff01".repeat(40)))
                    .attribute(AttributeType.ORIGINATOR_ID, hex("c0000208"))
                    .attribute(AttributeType.CLUSTER_LIST, hex("c0000209 c000020a"))
                    .attribute(
                            AttributeType.EXTENDED_COMMUNITIES,
                            hex("0002fbf400000001 0103c00002010002 0202fa56ea000003"
                                    + "4004fbf44b3ebc20 030b400000000064 4300000000000002 7f7f000000000001"
                                    + "0004fbf54cee6b28 02020000fbf50001 0009fbf500000000"))
                    .attribute(
                            AttributeType.IPV6_EXTENDED_COMMUNITIES, hex("0002 20010db8000000000000000000000001 0007"))
                    .attribute(AttributeType.PREFIX_SID, hex("010007 00 0000 00000064"))
                    .attribute(AttributeType.AIGP, hex("01000b ffffffffffffffff"))
                    .attribute(AttributeType.LARGE_COMMUNITIES, hex("fa56ea00 00000001 00000002"))
                    .attribute(AttributeType.ONLY_TO_CUSTOMER, hex("0000fbf5"))
                    .attribute(0xc0, 200, hex("beef"))
                    .announce("192.0.2.1", "0.0.0.0/0", "10.0.0.1/32")
                    .toBytes()));
            byte[] twoHops = hex("20010db8000000000000000000000001 fe800000000000000000000000000001");
            live.send(ONE.monitor(UpdateWriter.path(64501)
                    .reach(Family.IPV6_UNICAST, twoHops, UpdateWriter.prefixes("::/0", "2001:db8::/32"))
                    .toBytes()));
            live.send(ONE.monitor(UpdateWriter.path(64501)
                    .reach(Family.IPV4_UNICAST, twoHops, UpdateWriter.prefixes("10.5.0.0/16"))
                    .toBytes()));
            live.send(ONE.monitor(UpdateWriter.path(64501)
                    .reach(new Family(1, 2), hex("c0000201"), UpdateWriter.prefixes("10.6.0.0/16"))
                    .toBytes()));
            live.announce(ONE.in(View.IN_POST), 65000, "10.7.0.0/16");
            Wait.until(
                    () -> assertThat(stack.api.list("/routes?router=exporter")).hasSize(7));
            before = routes("exporter");
            assertThat(InProcess.run(
                            Programs.ribwatch("export", "--data", stack.data, "--router", "exporter", "--out", out)))
                    .contains(
                            "1 peer in the view in-pre",
                            "not fully dumped: 2 of 2",
                            "Left out: the family ipv4-multicast, the view in-post.");
        }
        try (InputStream dump = InputFile.open(out, reached -> {})) {
            assertThat(HexFormat.of().formatHex(dump.readAllBytes()))
                    .as("communities whose text is that of another type")
                    .contains("0004fbf54cee6b28" + "02020000fbf50001");
        }
        InProcess.run(Archive.importing(stack, "copy", out));
        assertThat(routes("copy")).hasSize(5).containsExactlyInAnyOrderElementsOf(before);
        assertThat(InProcess.attempt(Programs.ribwatch("export", "--data", stack.data, "--out", out))
                        .output())
                .contains("give --router one of");
    }

    void linkLocalPeers() throws Exception {
        Path out = folder.resolve("fabric.mrt");
        try (Router live = stack.router("fabric")) {
            addLinkLocalPeer(live, 64511, "10.0.0.1", "red");
            addLinkLocalPeer(live, 64511, "10.0.0.2", "red");
            addLinkLocalPeer(live, 64512, "10.0.0.3", "blue");
            Wait.until(() -> assertThat(stack.api.list("/routes?router=fabric")).hasSize(3));
            assertThat(stack.api.fields("/peers?router=fabric&table=red", "bgp_id"))
                    .containsExactlyInAnyOrder("10.0.0.1", "10.0.0.2");
            assertThat(stack.api.list("/peers?router=fabric&table=re")).isEmpty();
            assertThat(InProcess.run(
                            Programs.ribwatch("export", "--data", stack.data, "--router", "fabric", "--out", out)))
                    .contains("3 peers");
        }
        assertThat(InProcess.run(Archive.importing(stack, "fabric-copy", out))).doesNotContain("replace");
        assertThat(routes("fabric-copy")).hasSize(3);
        List<String> peers = stack.api.fields("/peers?router=fabric-copy", "id", "asn", "bgp_id");
        assertThat(stack.api.fields("/peers?router=fabric-copy", "asn", "bgp_id"))
                .containsExactlyInAnyOrder("64511 10.0.0.1", "64511 10.0.0.2", "64512 10.0.0.3");

        Instant later = Instant.now().plusSeconds(1);
        byte[] withdrawal = new UpdateWriter().withdraw("10.8.0.0/16").toBytes();
        Path updates = new Archive()
                .fromLinkLocal(later, 64511, withdrawal)
                .fromLinkLocal(later, 64512, withdrawal)
                .save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "fabric-copy", updates)))
                .contains("records skipped as several peers have their address and AS: 1", "fe80::1 in AS64511");
        assertThat(stack.api.fields("/routes?router=fabric-copy", "as_path_text"))
                .containsExactly("64511 65000", "64511 65000");
        assertThat(stack.api.fields("/peers?router=fabric-copy", "id", "asn", "bgp_id"))
                .isEqualTo(peers);
    }

    private static void addLinkLocalPeer(Router router, long asn, String bgpId, String table) throws Exception {
        IpAddress id = IpAddress.parse(bgpId);
        BmpWriter peer = BmpWriter.peer("fe80::1", asn).withBgpId(bgpId);
        router.send(peer.up(
                        BmpWriter.open(Router.LOCAL_ASN, new byte[0]),
                        BmpWriter.open(asn, 90, id, new byte[0]),
                        new ByteWriter().tlv(3, table.getBytes(UTF_8)).toBytes()))
                .announce(peer, 65000, "10.8.0.0/16")
                .endOfRib(peer);
    }

    private List<JsonNode> routes(String router) {
        return stack.api.list("/routes?view=in-pre&router=" + router).stream()
                .filter(route -> route.get("family").asText().endsWith("-unicast"))
                .<JsonNode>map(route ->
                        ((ObjectNode) route).without(List.of("router", "router_id", "peer_id", "table_id", "since")))
                .toList();
    }

    private static byte[] hex(String digits) {
        return new ByteWriter().hex(digits).toBytes();
    }
}
