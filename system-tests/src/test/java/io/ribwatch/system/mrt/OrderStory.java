package io.ribwatch.system.mrt;

import static io.ribwatch.system.mrt.Archive.FIRST;
import static io.ribwatch.system.mrt.Archive.SECOND;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.InProcess;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/** Files that follow, repeat and overlap each other, and files that are cut off. */
record OrderStory(TestStack stack, Path folder) {
    private static Instant at(int seconds) {
        return Instant.parse("2014-03-01T12:00:00Z").plusSeconds(seconds);
    }

    private static Archive table() {
        return new Archive()
                .table(at(0))
                .route(at(0), FIRST, "10.0.1.0/24", 65001)
                .route(at(0), FIRST, "10.0.2.0/24", 65002)
                .route(at(1), SECOND, "10.0.1.0/24", 65001)
                .route(at(2), FIRST, "2001:db8::/32", 65006);
    }

    private List<String> routes(String query) {
        return stack.api.fields("/routes?router=" + query, "peer", "prefix", "origin_asn").stream()
                .map(line -> line.replace(FIRST, "first").replace(SECOND, "second"))
                .toList();
    }

    void tablesAndUpdates() throws Exception {
        Path table = table().save(folder);
        Path updates = new Archive()
                .announce(at(10), FIRST, 65003, "10.0.3.0/24")
                .withdraw(at(20), FIRST, "10.0.2.0/24")
                .state(at(30), SECOND, 6, 1)
                .state(at(35), SECOND, 1, 3)
                .state(at(40), SECOND, 5, 6)
                .announce(at(50), SECOND, 65004, "10.0.4.0/24")
                .save(folder);
        Path laterTable = new Archive()
                .table(at(100))
                .route(at(100), FIRST, "10.0.1.0/24", 65001)
                .route(at(100), FIRST, "10.0.5.0/24", 65005)
                .save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "order", laterTable, updates, table, updates)))
                .contains("already imported", "older than retention keeps", "ribwatch.writer.retention.imports");

        assertThat(routes("order&at=" + at(-1))).isEmpty();
        assertThat(routes("order&at=" + at(0)))
                .containsExactlyInAnyOrder(
                        "first 10.0.1.0/24 65001",
                        "first 10.0.2.0/24 65002",
                        "second 10.0.1.0/24 65001",
                        "first 2001:db8::/32 65006");
        assertThat(routes("order&family=ipv4-unicast&at=" + at(29)))
                .containsExactlyInAnyOrder(
                        "first 10.0.1.0/24 65001", "first 10.0.3.0/24 65003", "second 10.0.1.0/24 65001");
        assertThat(routes("order&peer=" + SECOND + "&at=" + at(45))).isEmpty();
        assertThat(routes("order&peer=" + SECOND + "&at=" + at(99))).containsExactly("second 10.0.4.0/24 65004");
        for (String moment : List.of("", "&at=" + at(100))) {
            assertThat(routes("order" + moment))
                    .as("a dump without IPv6 leaves that family")
                    .containsExactlyInAnyOrder(
                            "first 10.0.1.0/24 65001", "first 10.0.5.0/24 65005", "first 2001:db8::/32 65006");
        }
        stack.api.awaitTables(
                "order",
                FIRST + " in-pre ipv4-unicast synced 2",
                FIRST + " in-pre ipv6-unicast synced 1",
                SECOND + " in-pre ipv4-unicast synced 0");
        List<String> history = stack.api.fields("/history?router=order&from=2014-01-01", "time", "change", "prefix");
        assertThat(history)
                .containsExactlyInAnyOrder(
                        "2014-03-01T12:00:10.000000Z announce 10.0.3.0/24",
                        "2014-03-01T12:00:20.000000Z withdraw 10.0.2.0/24",
                        "2014-03-01T12:00:30.000000Z withdraw 10.0.1.0/24",
                        "2014-03-01T12:00:50.000000Z announce 10.0.4.0/24",
                        "2014-03-01T12:01:40.000000Z announce 10.0.5.0/24",
                        "2014-03-01T12:01:40.000000Z withdraw 10.0.3.0/24",
                        "2014-03-01T12:01:40.000000Z withdraw 10.0.4.0/24");
        JsonNode second = stack.api.only("/peers?router=order&state=unknown");
        assertThat(stack.api.fields("/peers/" + second.get("id") + "/events?from=2014-01-01", "state"))
                .containsExactly("unknown", "up", "down", "up");
        assertThat(Api.line(stack.api.router("order"), "imported", "imported_until", "importing"))
                .isEqualTo("true 2014-03-01T12:01:40.000000Z null");

        Path packed = folder.resolve("renamed");
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(packed))) {
            Files.copy(updates, out);
        }
        assertThat(InProcess.run(Archive.importing(stack, "order", packed))).contains("already imported");
        Programs.Result older = InProcess.attempt(Archive.importing(
                stack,
                "order",
                new Archive().withdraw(at(60), FIRST, "10.0.1.0/24").save(folder)));
        assertThat(older.status()).isOne();
        assertThat(older.output()).contains("has already reached 2014-03-01T12:01:40Z");
        assertThat(stack.api.fields("/history?router=order", "time", "change", "prefix"))
                .isEqualTo(history);

        Path overlapping = new Archive()
                .withdraw(at(90), FIRST, "10.0.1.0/24")
                .withdraw(at(110), FIRST, "10.0.5.0/24")
                .save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "order", overlapping)))
                .contains("older than what the router already has: 1");
        assertThat(routes("order&family=ipv4-unicast")).containsExactly("first 10.0.1.0/24 65001");

        int id = stack.api.router("order").get("id").asInt();
        assertThat(stack.api.send("DELETE", "/api/v1/routers/" + id).statusCode())
                .isEqualTo(202);
        Wait.until(() -> stack.api.expect(404, "/routers/" + id));
        InProcess.run(Archive.importing(stack, "order", table));
        assertThat(routes("order&at=" + at(200))).as("the name starts anew").hasSize(4);
    }

    void severalTables() throws Exception {
        Path all = new Archive()
                .table(at(0), "master4")
                .route(at(0), FIRST, "10.0.1.0/24", 65001)
                .route(at(0), FIRST, "10.0.2.0/24", 65002)
                .table(at(0), "master6")
                .route(at(0), SECOND, "2001:db8::/32", 65006)
                .route(at(0), FIRST, "2001:db8::/32", 65006)
                .table(at(0), "small4")
                .route(at(0), FIRST, "10.0.1.0/24", 65001)
                .withdraw(at(10), FIRST, "10.0.1.0/24")
                .save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "bird", all))).contains("small4 is kept apart");
        Path small = new Archive()
                .table(at(100), "small4")
                .route(at(100), FIRST, "10.0.3.0/24", 65003)
                .save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "bird", small, all)))
                .contains("already imported")
                .doesNotContain("earlier release");

        assertThat(stack.api.fields("/routes?router=bird&at=" + at(0), "peer_distinguisher", "prefix"))
                .containsExactlyInAnyOrder(
                        "0:0 10.0.1.0/24",
                        "0:0 10.0.2.0/24",
                        "0:0 2001:db8::/32",
                        "0:0 2001:db8::/32",
                        "small4 10.0.1.0/24");
        assertThat(stack.api.fields("/history?router=bird&from=2014-01-01", "peer_distinguisher", "change", "prefix"))
                .containsExactlyInAnyOrder(
                        "0:0 withdraw 10.0.1.0/24", "small4 withdraw 10.0.1.0/24", "small4 announce 10.0.3.0/24");
        assertThat(stack.api.fields("/peers?router=bird&table=master4", "type", "address"))
                .containsExactly("global " + FIRST);
        assertThat(stack.api.list("/peers?router=bird&table=master6")).hasSize(2);
        JsonNode apart = stack.api.only("/peers?router=bird&table=small4");
        assertThat(routes("bird&peer=" + apart.get("id"))).containsExactly("first 10.0.3.0/24 65003");

        Path out = folder.resolve("bird.mrt");
        assertThat(InProcess.run(Programs.ribwatch("export", "--data", stack.data, "--router", "bird", "--out", out)))
                .contains("2 peers", "Left out: the tables that are kept apart.");
    }

    void aCutOffTable() throws Exception {
        Archive later = new Archive().table(at(100)).route(at(100), FIRST, "10.0.1.0/24", 65011);
        int whole = later.bytes().length;
        later.route(at(100), FIRST, "10.0.9.0/24", 65009);
        Path cut = Files.write(folder.resolve("cut.mrt"), Arrays.copyOf(later.bytes(), whole + 20));
        Programs.Result result = InProcess.attempt(Archive.importing(stack, "cut", table().save(folder), cut));
        assertThat(result.status()).isOne();
        assertThat(result.output()).contains("up to offset " + whole, "cut off");
        assertThat(stack.api.fields(
                        "/routes?router=cut&family=ipv4-unicast&peer=" + FIRST, "prefix", "origin_asn", "stale"))
                .containsExactly("10.0.1.0/24 65011 false", "10.0.2.0/24 65002 true");
        assertThat(stack.api.tables("cut")).contains(FIRST + " in-pre ipv4-unicast syncing 2");

        InProcess.run(Archive.importing(stack, "cut", later.save(folder)));
        assertThat(routes("cut&family=ipv4-unicast"))
                .containsExactly("first 10.0.1.0/24 65011", "first 10.0.9.0/24 65009");
    }

    void rarerRecords() throws Exception {
        byte[] twoOctet = new UpdateWriter()
                .attribute(AttributeType.ORIGIN, new byte[1])
                .attribute(
                        AttributeType.AS_PATH,
                        new ByteWriter().hex("0202").u16(64501).u16(23456).toBytes())
                .attribute(
                        AttributeType.AS4_PATH,
                        new ByteWriter().hex("0201").u32(4_200_000_000L).toBytes())
                .announce("192.0.2.1", "10.1.0.0/16")
                .toBytes();
        byte[] twoPaths = UpdateWriter.path(64501, 65002)
                .attribute(AttributeType.NEXT_HOP, new byte[] {10, 0, 0, 1})
                .nlri(new ByteWriter().hex("00000007 100a02 00000008 100a02").toBytes())
                .toBytes();
        Path file = new Archive()
                .record(
                        at(0),
                        12,
                        2,
                        new ByteWriter()
                                .hex(
                                        "0000 0000 20010db8000000000000000000000000 20 01 00000001"
                                                + "20010db8000000000000000000000002 fbf5 0023 40010100 4002040201fbf5 800e15 000201 10 20010db8000000000000000000000002 00"))
                .session(at(1), 1, FIRST, twoOctet)
                .session(at(2), 4, FIRST, new byte[3])
                .session(at(3), 9, FIRST, twoPaths)
                .session(at(3), 4, SECOND, twoPaths)
                .session(
                        at(3),
                        9,
                        FIRST,
                        UpdateWriter.path(64501)
                                .announce("2001:db8::2", "2a00:1400::/32")
                                .toBytes())
                .session(
                        at(3),
                        9,
                        FIRST,
                        UpdateWriter.path(64501)
                                .announce("2001:db8::2", "2001:db8:1::/48")
                                .toBytes())
                .session(
                        at(4),
                        7,
                        FIRST,
                        UpdateWriter.path(64500)
                                .announce("192.0.2.9", "10.3.0.0/16")
                                .toBytes())
                .save(folder);
        assertThat(InProcess.run(Archive.importing(stack, "rare", file)))
                .contains("records skipped as unreadable: 1, the first at offset");
        assertThat(stack.api.fields("/routes?router=rare", "view", "prefix", "path_id", "as_path_text", "next_hop"))
                .containsExactlyInAnyOrder(
                        "in-pre 2001:db8::/32 0 64501 2001:db8::2",
                        "in-pre 10.1.0.0/16 0 64501 4200000000 192.0.2.1",
                        "in-pre 10.2.0.0/16 7 64501 65002 10.0.0.1",
                        "in-pre 10.2.0.0/16 8 64501 65002 10.0.0.1",
                        "in-pre 10.2.0.0/16 7 64501 65002 10.0.0.1",
                        "in-pre 10.2.0.0/16 8 64501 65002 10.0.0.1",
                        "in-pre 2a00:1400::/32 0 64501 2001:db8::2",
                        "in-pre 2001:db8:1::/48 0 64501 2001:db8::2",
                        "out-post 10.3.0.0/16 0 64500 192.0.2.9");
    }
}
