package io.ribwatch.system.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.wire.bmp.BmpWriter;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** A router whose table changed, flapped and came back, with its past moved days back. */
final class Story {
    private static final BmpWriter PEER = BmpWriter.peer("198.51.100.1", 64501);
    private static final String TABLE = "198.51.100.1 in-pre ipv4-unicast ";
    private static final Map<String, String> TIME_COLUMNS = Map.of(
            "route_block", "sinces = ARRAY(SELECT to_micros(from_micros(unnest(sinces)) - AGE))",
            "route_history", "time = time - AGE, old_since = old_since - AGE, old_until = old_until - AGE",
            "route_return",
                    "time = time - AGE, since = since - AGE, times = ARRAY(SELECT to_micros(from_micros(unnest(times)) - AGE))",
            "table_event", "time = time - AGE, returning_since = returning_since - AGE",
            "churn_minute", "time = time - AGE",
            "churn_hour_stored", "time = time - AGE",
            "churn_day_stored", "time = time - AGE");

    final String router;
    final List<Instant> moments = new ArrayList<>();
    private final TestStack stack;
    private final Duration age;

    /** @param origin the first of two origin ASes that no other story uses */
    Story(TestStack stack, String router, long origin, Duration age) throws Exception {
        this.stack = stack;
        this.router = router;
        this.age = age;
        try (Router connection = stack.router(router)) {
            connection
                    .up(PEER)
                    .announce(PEER, origin, "10.0.1.0/24", "10.0.2.0/24", "10.0.3.0/24")
                    .endOfRib(PEER);
            mark("synced 3");
            connection.announce(PEER, origin + 1, "10.0.2.0/24").withdraw(PEER, "10.0.3.0/24");
            mark("synced 2");
            connection.down(PEER).up(PEER).announce(PEER, origin, "10.0.1.0/24");
            mark("syncing 1");
            connection
                    .withdraw(PEER, "10.0.1.0/24")
                    .announce(PEER, origin, "10.0.4.0/24", "10.0.5.0/24")
                    .endOfRib(PEER);
            mark("synced 2");
        }
        stack.api.awaitTables(router, TABLE + "stale 2");
        moveBack();
    }

    private void mark(String state) {
        stack.api.awaitTables(router, TABLE + state);
        moments.add(Instant.now().minus(age));
    }

    /** A hypertable's rows cannot be updated into another chunk. */
    private void moveBack() throws Exception {
        String table = stack.database().column("""
                SELECT t.id FROM rib_table t JOIN peer p ON p.id = peer_id JOIN router r ON r.id = router_id WHERE name = '%s'
                """.formatted(router)).get(0);
        StringBuilder sql = new StringBuilder();
        TIME_COLUMNS.forEach((relation, columns) -> sql.append(
                """
                CREATE TEMPORARY TABLE moved AS SELECT * FROM %1$s WHERE table_id = %2$s;
                DELETE FROM %1$s WHERE table_id = %2$s; UPDATE moved SET %3$s; INSERT INTO %1$s TABLE moved; DROP TABLE moved;
                """.formatted(relation, table, columns.replace("AGE", "interval '" + age.toHours() + " hours'"))));
        stack.database().execute(sql.toString());
    }

    void assertOpenBmpViewsRemember() throws Exception {
        String mine = " WHERE routername = '" + router + "' ";
        assertThat(stack.database()
                        .column("SELECT event FROM openbmp.v_ip_routes_history" + mine
                                + "AND prefix = '10.0.2.0/24' ORDER BY id"))
                .containsExactly("Advertised", "Withdrawn");
        // A withdrawn route has a row for a day.
        assertThat(stack.database().column("SELECT prefix FROM openbmp.v_ip_routes" + mine + "AND iswithdrawn"))
                .hasSize(age.isZero() ? 3 : 0);
    }

    void assertIsRemembered() {
        Api api = stack.api;
        assertThat(moments.stream()
                        .map(time ->
                                String.join(" ", api.fields("/routes?router=" + router + "&at=" + time, "prefix"))))
                .containsExactly(
                        "10.0.1.0/24 10.0.2.0/24 10.0.3.0/24",
                        "10.0.1.0/24 10.0.2.0/24",
                        "10.0.1.0/24",
                        "10.0.4.0/24 10.0.5.0/24");
        assertThat(api.fields("/history?router=" + router, "change"))
                .containsExactly("withdraw", "announce", "announce", "withdraw", "withdraw", "update");
        assertThat(api.fields("/history?router=" + router + "&prefix=10.0.2.0/24", "change"))
                .containsExactly("withdraw", "update");
        assertThat(api.fields(
                        "/routes/diff?router=" + router + "&from=" + moments.get(0) + "&to=" + moments.get(1),
                        "change",
                        "prefix"))
                .containsExactly("update 10.0.2.0/24", "withdraw 10.0.3.0/24");
        assertChurnIsRemembered("minute", "hour", "day");
    }

    void assertChurnIsRemembered(String... resolutions) {
        for (String resolution : resolutions) {
            List<JsonNode> buckets = stack.api.list("/stats/churn?resolution=" + resolution + "&router=" + router
                    + "&from=" + moments.get(0).minus(Duration.ofDays(1)));
            assertThat(buckets.get(0).get("routes").asLong()).as(resolution).isEqualTo(2);
            assertThat(buckets.stream()
                            .mapToLong(bucket -> bucket.get("announcements").asLong())
                            .sum())
                    .as(resolution)
                    .isEqualTo(3);
            assertThat(buckets.stream()
                            .mapToLong(bucket -> bucket.get("withdrawals").asLong())
                            .sum())
                    .as(resolution)
                    .isEqualTo(3);
        }
    }
}
