package io.ribwatch.system.history;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.bmp.View;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random sequences through the real services, against {@link Model}. */
class ModelIT {
    private static final int STEPS = 1200;
    private static final int PREFIXES = 12;
    private static final List<View> VIEWS = List.of(View.IN_PRE, View.IN_POST);

    private final List<Model> peers = IntStream.rangeClosed(1, 3)
            .mapToObj(n -> new Model(BmpWriter.peer("198.51.100." + n, 64500 + n)))
            .toList();
    private final NavigableMap<Instant, Map<String, Long>> past = new TreeMap<>();
    private TestStack stack;
    private String name;
    private Router router;
    private Random random;
    private int barriers;

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void theRibTheHistoryTheCountsAndThePastEqualTheModels(long seed) throws Exception {
        stack = TestStack.shared();
        name = "model-" + seed;
        random = new Random(seed);
        router = stack.router(name);
        for (int step = 1; step <= STEPS; step++) {
            step(peers.get(random.nextInt(peers.size())), VIEWS.get(random.nextInt(VIEWS.size())));
            if (random.nextInt(25) == 0 || step == STEPS) {
                awaitApplied();
                past.put(Instant.now().truncatedTo(ChronoUnit.MICROS), expectedRib());
                checkPresent();
            }
        }
        router.close();
        checkHistory();
        past.forEach(
                (time, rib) -> assertThat(rib("&at=" + time)).as("at %s", time).isEqualTo(rib));
        List<Instant> times = List.copyOf(past.keySet());
        for (int i = 0; i < 15; i++) {
            int from = random.nextInt(times.size() - 1);
            checkDiff(times.get(from), times.get(from + 1 + random.nextInt(times.size() - from - 1)));
        }
    }

    private void step(Model peer, View view) throws IOException {
        BmpWriter writer = peer.writer.in(view);
        String[] prefixes = random.ints(1 + random.nextInt(4), 0, PREFIXES)
                .mapToObj(n -> "10.0." + n + ".0/24")
                .toArray(String[]::new);
        int dice = random.nextInt(100);
        if (dice < 55) {
            long origin = 65000L + random.nextInt(2);
            router.announce(writer, origin, prefixes);
            Stream.of(prefixes).forEach(prefix -> peer.announce(view, prefix, origin));
        } else if (dice < 78) {
            router.withdraw(writer, prefixes);
            Stream.of(prefixes).forEach(prefix -> peer.withdraw(view, prefix));
        } else if (dice < 86) {
            router.endOfRib(writer);
            peer.endOfRib(view);
        } else if (dice < 91) {
            router.down(writer);
            peer.down();
        } else if (dice < 98) {
            router.up(writer);
            peer.up();
        } else {
            reconnect();
        }
    }

    /** Half of the time the old socket is still open when the new one speaks. */
    private void reconnect() throws IOException {
        awaitApplied();
        Router old = router;
        if (random.nextBoolean()) {
            old.close();
        }
        router = stack.router(name);
        peers.forEach(Model::reconnect);
        awaitApplied();
        old.close();
    }

    /** Route Mirroring changes nothing but a counter, which shows that all before it has been applied. */
    private void awaitApplied() throws IOException {
        barriers++;
        for (Model peer : peers) {
            router.send(peer.writer.message(BmpMessage.ROUTE_MIRRORING, new byte[0]));
        }
        Wait.until(() -> assertThat(stack.api.fields("/peers?router=" + name, "counters/mirrored"))
                .isEqualTo(Collections.nCopies(peers.size(), Integer.toString(barriers))));
    }

    private void forEachTable(BiConsumer<String, Model.Table> action) {
        peers.forEach(peer -> peer.tables.forEach((view, table) -> action.accept(peer.address() + " " + view, table)));
    }

    private Map<String, Long> expectedRib() {
        Map<String, Long> rib = new TreeMap<>();
        forEachTable(
                (key, table) -> table.visible.forEach(prefix -> rib.put(key + " " + prefix, table.known.get(prefix))));
        return rib;
    }

    private Map<String, Long> rib(String more) {
        return stack.api.list("/routes?limit=30&router=" + name + more).stream()
                .collect(Collectors.toMap(
                        ModelIT::key, route -> route.get("origin_asn").asLong()));
    }

    private static String key(JsonNode route) {
        return Api.line(route, "peer", "view", "prefix");
    }

    private void checkPresent() {
        assertThat(rib("")).isEqualTo(expectedRib());
        List<String> sizes = new ArrayList<>();
        forEachTable((key, table) -> sizes.add(key + " " + table.visible.size()));
        assertThat(stack.api.tables(name).stream().map(table -> table.replaceFirst(" ipv4-unicast \\w+", "")))
                .containsExactlyInAnyOrderElementsOf(sizes);
    }

    private void checkHistory() {
        Map<String, List<String>> expected = new TreeMap<>();
        forEachTable(
                (key, table) -> table.history.forEach((prefix, changes) -> expected.put(key + " " + prefix, changes)));
        List<JsonNode> rows = stack.api.list("/history?limit=97&router=" + name);
        assertThat(rows.stream().map(row -> row.get("time").asText()).toList())
                .isSortedAccordingTo(Comparator.reverseOrder());
        Map<String, List<String>> history = new TreeMap<>();
        rows.forEach(row -> history.computeIfAbsent(key(row), absent -> new ArrayList<>())
                .add(0, Api.line(row, "change", "before/origin_asn", "after/origin_asn")));
        assertThat(history).isEqualTo(expected);

        long withdrawals =
                rows.stream().filter(row -> row.get("after").isNull()).count();
        for (String resolution : List.of("minute", "hour", "day")) {
            List<JsonNode> buckets = stack.api.list("/stats/churn?resolution=" + resolution + "&router=" + name);
            assertThat(buckets.stream()
                            .mapToLong(bucket -> bucket.get("withdrawals").asLong())
                            .sum())
                    .isEqualTo(withdrawals);
            assertThat(buckets.stream()
                            .mapToLong(bucket -> bucket.get("announcements").asLong())
                            .sum())
                    .isEqualTo(rows.size() - withdrawals);
            forEachTable((key, table) -> assertThat(buckets.stream()
                            .filter(bucket -> Api.line(bucket, "peer", "view").equals(key))
                            .max(Comparator.comparing(
                                    bucket -> bucket.get("time").asText()))
                            .map(bucket -> bucket.get("routes").asInt()))
                    .contains(table.visible.size()));
        }
    }

    private void checkDiff(Instant from, Instant to) {
        Set<String> keys = new TreeSet<>(past.get(from).keySet());
        keys.addAll(past.get(to).keySet());
        keys.removeIf(
                key -> Objects.equals(past.get(from).get(key), past.get(to).get(key)));
        assertThat(stack.api.fields(
                        "/routes/diff?limit=7&router=" + name + "&from=" + from + "&to=" + to,
                        "peer",
                        "view",
                        "prefix",
                        "before/origin_asn",
                        "after/origin_asn"))
                .containsExactlyInAnyOrderElementsOf(keys.stream()
                        .map(key -> key + " " + past.get(from).get(key) + " "
                                + past.get(to).get(key))
                        .toList());
    }
}
