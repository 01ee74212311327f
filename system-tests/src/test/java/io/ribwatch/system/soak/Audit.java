package io.ribwatch.system.soak;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Topics;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Wait;
import java.io.IOException;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.common.TopicPartition;

/** Compares what Ribwatch has recorded with the model. */
record Audit(TestStack stack, Backbone backbone) {
    private static final String OF_TABLE =
            " JOIN rib_table t ON t.id = table_id JOIN peer p ON p.id = t.peer_id JOIN router r ON r.id = p.router_id ";

    /** Waits until every table of the living routers is as far as its peer's state lets it get. */
    void awaitTablesSettled() {
        for (ModelRouter router : backbone.living()) {
            Wait.until(() -> assertThat(stack.api.tables(router.name))
                    .hasSameSizeAs(router.peers)
                    .allMatch(table -> table.matches(".* (synced|down) \\d+")));
        }
    }

    /** A peer's events are applied in order, so its marker comes after all of them. */
    void awaitMarkers() {
        long markers = backbone.living().stream()
                .flatMap(router -> router.peers.stream())
                .filter(ModelPeer::isUp)
                .count();
        Wait.until(() ->
                assertThat(stack.api.list("/routes?prefix=" + Backbone.MARKER)).hasSize((int) markers));
    }

    /** The times at which a router that lives was recorded as down, or one of its tables as stale. */
    List<String> falseLosses() throws IOException, SQLException {
        List<String> losses = new ArrayList<>(stack.database()
                .column("SELECT concat_ws(' ', r.name, e.time, e.state, e.reason) FROM router_event e"
                        + " JOIN router r ON r.id = router_id WHERE e.state <> 'up' ORDER BY e.time"));
        losses.addAll(stack.database()
                .column("SELECT concat_ws(' ', r.name, e.time, host(p.address), e.state) FROM table_event e" + OF_TABLE
                        + "WHERE e.state = 'stale' ORDER BY e.time"));
        backbone.routers.stream()
                .filter(ModelRouter::isDead)
                .forEach(dead -> losses.removeIf(loss -> loss.startsWith(dead.name + " ")));
        return losses;
    }

    /** A connection may end only with its collector's process. */
    void assertNoConnectionWasCut(Timeline timeline) {
        for (ModelRouter router : backbone.routers) {
            for (Uplink uplink : router.uplinks) {
                assertThat(uplink.cuts)
                        .as("when %s closed a connection of %s", uplink.collector, router.name)
                        .allMatch(cut -> timeline.explains(
                                cut,
                                Duration.ZERO,
                                fault -> fault.kind().endsTheProcess()
                                        && fault.part().toString().equals(uplink.collector)));
            }
        }
    }

    void assertNoDumpWasAskedFor() throws IOException, InterruptedException, ExecutionException {
        TopicPartition commands = new TopicPartition(Topics.COMMANDS, 0);
        try (Admin admin = Admin.create(stack.kafkaConfig())) {
            assertThat(admin.listOffsets(Map.of(commands, OffsetSpec.latest()))
                            .partitionResult(commands)
                            .get()
                            .offset())
                    .as("commands to dump again")
                    .isZero();
        }
    }

    /** A dead router's routes stay, as stale. */
    void assertRibIsTheModels() {
        Map<String, String> expected = new TreeMap<>();
        Map<String, String> found = new TreeMap<>();
        for (ModelRouter router : backbone.routers) {
            for (ModelPeer peer : router.peers) {
                if (peer.isUp()) {
                    peer.routes.forEach((prefix, origin) ->
                            expected.put(key(router, peer) + " " + prefix, origin + " " + router.isDead()));
                }
            }
        }
        stack.api
                .list("/routes")
                .forEach(route ->
                        found.put(Api.line(route, "router", "peer", "prefix"), Api.line(route, "origin_asn", "stale")));
        assertSame("routes", expected, found);
    }

    /** Returns the number of changes. */
    long assertHistoryIsTheModels() throws IOException, SQLException {
        Map<String, String> states = new TreeMap<>();
        Map<String, String> changes = new TreeMap<>();
        long count = 0;
        for (ModelRouter router : backbone.routers) {
            for (ModelPeer peer : router.peers) {
                states.put(key(router, peer), String.join(" ", peer.states));
                peer.history.forEach(
                        (prefix, all) -> changes.put(key(router, peer) + " " + prefix, String.join(" ", all)));
                count += peer.history.values().stream().mapToInt(List::size).sum();
            }
        }
        // The peers of a router that has died become unknown.
        assertSame("peers' states", states, pairs("""
                SELECT r.name || ' ' || host(p.address) || '=' || string_agg(e.state, ' ' ORDER BY e.time)
                FROM peer_event e JOIN peer p ON p.id = e.peer_id JOIN router r ON r.id = p.router_id
                WHERE NOT (r.state = 'down' AND e.state = 'unknown' AND e.time = p.since) GROUP BY r.name, p.address
                """));
        assertSame("routes' changes", changes, pairs("""
                SELECT concat_ws(' ', r.name, host(p.address), prefix) || '='
                    || string_agg(concat(was.origin_asn, '>', became.origin_asn), ' ' ORDER BY c.time)
                FROM rib_change c LEFT JOIN rib_attributes was ON was.id = old_attributes
                    LEFT JOIN rib_attributes became ON became.id = new_attributes
                """ + OF_TABLE + "GROUP BY r.name, p.address, prefix"));
        return count;
    }

    private static String key(ModelRouter router, ModelPeer peer) {
        return router.name + " " + peer.address;
    }

    private Map<String, String> pairs(String query) throws IOException, SQLException {
        Map<String, String> pairs = new TreeMap<>();
        for (String pair : stack.database().column(query)) {
            pairs.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
        }
        return pairs;
    }

    /** Shows only what differs. */
    private static void assertSame(String what, Map<String, String> expected, Map<String, String> found) {
        Set<String> keys = new TreeSet<>(expected.keySet());
        keys.addAll(found.keySet());
        List<String> differences = keys.stream()
                .filter(key -> !Objects.equals(expected.get(key), found.get(key)))
                .map(key -> "\n" + key + "\n  model:    " + expected.get(key) + "\n  Ribwatch: " + found.get(key))
                .toList();
        assertThat(expected).as(what).isNotEmpty();
        assertThat(differences.stream().limit(10))
                .as("%d of %d %s differ", differences.size(), keys.size(), what)
                .isEmpty();
    }
}
