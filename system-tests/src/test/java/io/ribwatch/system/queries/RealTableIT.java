package io.ribwatch.system.queries;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.queries.RealTable.Line;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every filter and statistic, against what follows from bgpdump's reading of the same messages. */
class RealTableIT {
    private static final BmpWriter PEER = BmpWriter.peer("206.220.231.55", 3856);
    private static final String OURS = "?router=real-queries";

    private static Api api;
    private static Router router;
    private static List<Line> routes;
    private static List<Line> changes;
    private static Instant before;

    @BeforeAll
    static void announceAfterAnEmptyDump(@TempDir Path folder) throws Exception {
        RealTable table = RealTable.read(folder);
        routes = table.routes();
        changes = table.changes();
        api = TestStack.shared().api;
        router = TestStack.shared().router("real-queries").up(PEER).endOfRib(PEER);
        api.awaitTables("real-queries", "206.220.231.55 in-pre ipv4-unicast synced 0");
        before = Instant.now();
        for (byte[] update : table.updates()) {
            router.send(PEER.monitor(update));
        }
        Wait.until(() -> assertThat(api.fields("/stats/churn" + OURS, "announcements").stream()
                        .mapToInt(Integer::parseInt)
                        .sum())
                .isEqualTo(changes.size()));
    }

    @AfterAll
    static void disconnect() throws IOException {
        if (router != null) {
            router.close();
        }
    }

    @Test
    void eachFilterAloneAndCombined() {
        Line one = routes.stream()
                .filter(route -> route.origin().equals("20940"))
                .findFirst()
                .orElseThrow();
        String community = one.communities().get(0);
        check("origin=as20940", route -> route.origin().equals("20940"));
        check("origin=0.20940", route -> route.origin().equals("20940"));
        check("community=" + community, route -> route.communities().contains(community));
        check("next_hop=" + one.nextHop(), route -> route.nextHop().equals(one.nextHop()));
        check(path("_20940_"), route -> route.hops().contains("20940"));
        check(path("^5580_"), route -> route.hops().get(0).equals("5580"));
        check(path("_(20940|15169)$"), route -> Set.of("20940", "15169").contains(route.origin()));
        check(
                path("^[0-9]+$"),
                route -> route.hops().size() == 1 && !route.origin().equals("null"));
        check(path("^(_*1?){12}5580_"), route -> route.path().matches("[1 ]*5580( .*)?"));
        check(path("2094"), route -> route.path().contains("2094"));
        check(
                "origin=20940&community=" + community + "&next_hop=" + one.nextHop() + "&"
                        + path("^" + one.path() + "$"),
                route -> route.path().equals(one.path())
                        && route.nextHop().equals(one.nextHop())
                        && route.communities().contains(community));
        check(
                "origin=20940&prefix=104.1.2.3/8&match=COVERED",
                route -> route.origin().equals("20940") && route.prefix().startsWith("104."));
        assertThat(api.list("/routes" + OURS + "&community=64999:1")).isEmpty();
        assertThat(api.list("/history" + OURS + "&" + path("_4199999999_"))).isEmpty();
    }

    private static String path(String expression) {
        return "as_path=" + URLEncoder.encode(expression, UTF_8).replace("+", "%20");
    }

    private static void check(String filter, Predicate<Line> wanted) {
        List<String> expected =
                routes.stream().filter(wanted).map(Line::prefix).sorted().toList();
        assertThat(expected).as(filter).isNotEmpty();
        String query = OURS + "&" + filter + "&limit=" + (expected.size() / 2 + 1);
        for (String list :
                List.of("/routes" + query, "/routes" + query + "&at=now", "/routes/diff" + query + "&from=" + before)) {
            assertThat(api.fields(list, "prefix").stream().sorted().toList())
                    .as(list)
                    .isEqualTo(expected);
        }
        assertThat(new TreeSet<>(api.fields("/history" + query + "&from=-1h", "prefix")))
                .as(filter)
                .isEqualTo(changes.stream()
                        .filter(wanted)
                        .map(Line::prefix)
                        .collect(Collectors.toCollection(TreeSet::new)));
    }

    @Test
    void anAsHasItsPrefixesAndNeighbours() {
        for (String asn : List.of("20940", "5580")) {
            Set<String> upstreams = new HashSet<>();
            Set<String> downstreams = new HashSet<>();
            for (Line route : routes) {
                List<String> hops = route.hops();
                for (int i = 1; i < hops.size(); i++) {
                    if (hops.get(i).equals(asn)) {
                        upstreams.add(hops.get(i - 1));
                    } else if (hops.get(i - 1).equals(asn) && !hops.get(i).startsWith("{")) {
                        downstreams.add(hops.get(i));
                    }
                }
            }
            upstreams.remove(asn);
            List<String> own = routes.stream()
                    .filter(route -> route.origin().equals(asn))
                    .map(Line::prefix)
                    .toList();
            JsonNode system = api.get("/asns/AS" + asn + OURS);
            assertThat(system.get("sampled").asBoolean()).isFalse();
            assertThat(system.get("prefixes")).map(JsonNode::asText).containsExactlyInAnyOrderElementsOf(own);
            assertThat(system.get("upstreams").findValuesAsText("asn")).containsExactlyInAnyOrderElementsOf(upstreams);
            assertThat(system.get("downstreams").findValuesAsText("asn"))
                    .containsExactlyInAnyOrderElementsOf(downstreams);
            assertThat(api.fields("/prefixes" + OURS + "&limit=200&origin=" + asn, "prefix", "present"))
                    .containsAll(own.stream().map(prefix -> prefix + " true").toList())
                    .filteredOn(pair -> pair.endsWith("true"))
                    .hasSameSizeAs(own);
        }
    }

    @Test
    void histogramsCountEveryRoute() {
        assertThat(counts("/stats/prefix-lengths" + OURS + "&exact=true", "length", "routes"))
                .isEqualTo(tally(
                        routes, route -> route.prefix().substring(route.prefix().indexOf('/') + 1)));
        assertThat(counts("/stats/path-lengths" + OURS + "&exact=true", "length", "routes"))
                .isEqualTo(tally(routes, route -> Integer.toString(route.hops().size())));
    }

    @Test
    void theNoisiestAreThoseWithTheMostChanges() {
        assertThat(counts("/stats/noisiest/origins" + OURS + "&limit=10000", "origin_asn", "announcements"))
                .isEqualTo(tally(changes, Line::origin));
        Map<String, Long> byPrefix = tally(changes, Line::prefix);
        Map<String, Long> top = counts("/stats/noisiest/prefixes" + OURS + "&limit=5", "prefix", "announcements");
        assertThat(byPrefix).containsAllEntriesOf(top);
        assertThat(top.values())
                .containsExactlyInAnyOrderElementsOf(byPrefix.values().stream()
                        .sorted(Comparator.reverseOrder())
                        .limit(5)
                        .toList());
        assertThat(counts("/stats/noisiest/peers" + OURS, "peer", "announcements"))
                .isEqualTo(Map.of("206.220.231.55", (long) changes.size()));
    }

    @Test
    void theSeriesAddsUpToTheChangesAndEndsAtTheTablesSize() {
        List<JsonNode> points = api.list("/stats/series" + OURS + "&from=-1h&bucket=5m&limit=5");
        assertThat(points).hasSize(13);
        assertThat(points.stream()
                        .mapToInt(point -> point.get("announcements").asInt())
                        .sum())
                .isEqualTo(changes.size());
        assertThat(points.get(0).get("routes").asInt()).isZero();
        assertThat(points.get(12).get("routes").asInt()).isEqualTo(routes.size());
    }

    private static Map<String, Long> tally(List<Line> lines, Function<Line, String> key) {
        return lines.stream().collect(Collectors.groupingBy(key, Collectors.counting()));
    }

    private static Map<String, Long> counts(String path, String key, String value) {
        JsonNode answer = api.get(path);
        assertThat(answer.get("sampled").asBoolean()).isFalse();
        Map<String, Long> counts = new HashMap<>();
        answer.get("items")
                .forEach(item ->
                        counts.put(item.get(key).asText(), item.get(value).asLong()));
        return counts;
    }
}
