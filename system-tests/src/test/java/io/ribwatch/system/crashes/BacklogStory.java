package io.ribwatch.system.crashes;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.system.stack.Programs;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bytes.ByteWriter;
import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;

/** Quiet peers that share their partitions with a backlog. */
final class BacklogStory {
    private static final List<BmpWriter> QUIET = IntStream.rangeClosed(1, 8)
            .mapToObj(n -> BmpWriter.peer("203.0.113." + n, 64600 + n))
            .toList();
    private static final BmpWriter LOUD = BmpWriter.peer("198.51.100.1", 64501);
    private static final int UPDATES = 60_000;

    private BacklogStory() {}

    /** The order in which the changes reach the database is read from their transactions' IDs. */
    static void quietPeersOvertakeADumpAndAreNotAppliedAgain(TestStack stack) throws Exception {
        try (Router router = stack.router("overtaking")) {
            for (BmpWriter peer : QUIET) {
                router.up(peer).endOfRib(peer);
            }
            router.up(LOUD);
            Wait.until(
                    () -> assertThat(stack.api.list("/peers?router=overtaking")).hasSize(QUIET.size() + 1));
            Api collector = new Api(URI.create(stack.published("collector.url")).getPort());
            double before = collector.metric("ribwatch_collector_routes_total");
            long writer = stack.process("rib-writer").pid();
            Programs.signal(writer, "STOP");
            try {
                router.send(dump());
                Wait.until(() -> assertThat(collector.metric("ribwatch_collector_routes_total"))
                        .isEqualTo(before + 4 * UPDATES));
                for (BmpWriter peer : QUIET) {
                    router.announce(peer, 64510, "192.0.2.0/24").announce(peer, 64511, "192.0.2.0/24");
                }
                Wait.until(() -> assertThat(collector.metric("ribwatch_collector_routes_total"))
                        .isEqualTo(before + 4 * UPDATES + 2 * QUIET.size()));
            } finally {
                Programs.signal(writer, "CONT");
            }
            stack.api.awaitNoLag();

            assertThat(stack.database().column("""
                    SELECT max(v.xmin::text::bigint) FILTER (WHERE p.address << '203.0.113.0/24')
                        < max(v.xmin::text::bigint) FILTER (WHERE p.address = '198.51.100.1')
                    FROM route_block v JOIN rib_table t ON t.id = table_id JOIN peer p ON p.id = peer_id JOIN router r ON r.id = router_id
                    WHERE r.name = 'overtaking' GROUP BY p.partition HAVING bool_or(p.address = '198.51.100.1')
                    """)).containsExactly("t");
            assertThat(stack.api.fields("/history?router=overtaking&prefix=192.0.2.0/24", "change"))
                    .hasSize(2 * QUIET.size());
            assertThat(stack.api.tables("overtaking")).noneMatch(table -> table.contains("stale"));
        }
    }

    private static byte[] dump() {
        ByteWriter out = new ByteWriter();
        for (int n = 0; n < UPDATES; n++) {
            String start = "10." + (n >> 8) + "." + (n & 255) + ".";
            out.bytes(Router.announcement(
                    LOUD, 100_000 + n, start + "0/26", start + "64/26", start + "128/26", start + "192/26"));
        }
        return out.toBytes();
    }
}
