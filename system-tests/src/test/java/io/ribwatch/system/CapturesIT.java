package io.ribwatch.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.system.stack.TestStack;
import io.ribwatch.testing.Api;
import io.ribwatch.testing.Needs;
import io.ribwatch.testing.Router;
import io.ribwatch.testing.Wait;
import io.ribwatch.wire.bgp.Family;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Streams of real routers, through the running services. */
class CapturesIT {
    private static final Pattern IP_FAMILY = Pattern.compile("ipv[46]-(unicast|labeled|vpn)");

    @TestFactory
    Stream<DynamicTest> everyStreamGivesItsExpectedValues() throws Exception {
        JsonNode expected = Api.json(Files.readString(Needs.sharedData("bmp/expected.json")));
        TestStack stack = TestStack.shared();
        List<DynamicTest> tests = new ArrayList<>();
        for (Map.Entry<String, JsonNode> stream : expected.properties()) {
            String source = "127.0.2." + (tests.size() + 1);
            try (Router router = Router.dial(stack.bmpPort, source)) {
                router.send(Files.readAllBytes(Needs.sharedData("bmp/" + stream.getKey())));
            }
            tests.add(DynamicTest.dynamicTest(stream.getKey(), () -> check(stack.api, source, stream.getValue())));
        }
        return tests.stream();
    }

    private static void check(Api api, String source, JsonNode expected) {
        Wait.until(() -> assertThat(api.fields("/routers", "address", "state")).contains(source + " down"));
        api.awaitNoLag();
        JsonNode router = api.list("/routers").stream()
                .filter(candidate -> candidate.get("address").asText().equals(source))
                .findFirst()
                .orElseThrow();
        assertThat(router.get("messages")).isEqualTo(expected.get("messages"));

        Map<String, Integer> listed = new TreeMap<>();
        api.fields("/routes?router=" + source, "view", "family").forEach(table -> listed.merge(table, 1, Integer::sum));
        Map<String, Integer> counted = new TreeMap<>();
        Map<String, Integer> counters = new TreeMap<>();
        for (JsonNode peer : api.list("/peers?router=" + source)) {
            peer.get("tables")
                    .forEach(table -> counted.merge(
                            Api.line(table, "view", "family"),
                            table.get("routes").asInt(),
                            Integer::sum));
            peer.get("counters")
                    .properties()
                    .forEach(counter ->
                            counters.merge(counter.getKey(), counter.getValue().asInt(), Integer::sum));
        }
        counted.values().removeIf(routes -> routes == 0);
        assertThat(counted).isEqualTo(listed);
        listed.keySet().removeIf(table -> !IP_FAMILY.matcher(table).find());
        if (expected.has("ip_routes_at_end")) {
            assertThat(Api.JSON.<JsonNode>valueToTree(listed)).isEqualTo(expected.get("ip_routes_at_end"));
        }
        for (String kind : List.of("announced", "withdrawn")) {
            assertThat(Api.JSON.<JsonNode>valueToTree(onTheWire(counters, kind)))
                    .as("%s in %s", kind, counters)
                    .isEqualTo(expected.get(kind));
        }
    }

    private static Map<String, Integer> onTheWire(Map<String, Integer> counters, String kind) {
        Map<String, Integer> byNumbers = new TreeMap<>();
        counters.forEach((name, count) -> {
            if (name.startsWith(kind + "/")) {
                Family family = Family.parse(name.substring(kind.length() + 1));
                byNumbers.put(family.afi() + "/" + family.safi(), count);
            }
        });
        return byNumbers;
    }
}
