package io.ribwatch.wire.captures;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpMessage;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.samples.Station;
import io.ribwatch.wire.samples.Wire;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestFactory;

class BmpCapturesTest {
    @TestFactory
    Stream<DynamicTest> everyStreamGivesItsExpectedCounts() throws IOException {
        JsonNode expected = SharedData.json("bmp/expected.json");
        try (Stream<Path> files = Files.list(SharedData.file("bmp"))) {
            return files
                    .map(file -> file.getFileName().toString())
                    .filter(name -> name.endsWith(".bmp"))
                    .sorted()
                    .toList()
                    .stream()
                    .map(name -> DynamicTest.dynamicTest(name, () -> check(read(name), expected.required(name))));
        }
    }

    @Test
    void version4MarksThePathsThatItsIndexesName() throws Exception {
        List<String> marked = List.of("best", "primary", "add-path");
        assertThat(read("unknown-noinit-v4-path-marking.bmp").pathStatus).containsExactly(marked, List.of(), marked);
    }

    @Test
    void vplsIsCountedAsNotDecoded() throws Exception {
        assertThat(read("unknown-noinit-vpls.bmp").updates.get(0).notDecoded())
                .isEqualTo(Map.of(new Family(25, 65), 1));
    }

    private static Station read(String name) throws IOException, MalformedException {
        return new Station().feed(Files.readAllBytes(SharedData.file("bmp/" + name)));
    }

    private static void check(Station station, JsonNode expected) throws IOException {
        assertThat(station.faults).isEmpty();
        assertThat(station.pendingBytes()).isZero();
        assertThat(Wire.json(station.messageCounts)).isEqualTo(expected.get("messages"));
        assertThat(Wire.json(station.announced)).isEqualTo(expected.get("announced"));
        assertThat(Wire.json(station.withdrawn)).isEqualTo(expected.get("withdrawn"));
        if (expected.has("ip_routes_at_end")) {
            Map<String, Long> held = station.held.stream()
                    .filter(route -> route.key().isEmpty())
                    .collect(
                            Collectors.groupingBy(route -> route.view() + " " + route.family(), Collectors.counting()));
            assertThat(Wire.json(held)).isEqualTo(expected.get("ip_routes_at_end"));
        }
        assertThat(Wire.json(station.updates.stream()
                                .flatMap(update -> update.announcements().stream())
                                .map(announcement -> announcement.attributes().other())
                                .toList())
                        .findValues("malformed"))
                .isEmpty();
        for (BmpMessage message : station.messages) {
            if (message instanceof BmpMessage.Statistics report) {
                assertThat(report.skipped()).isZero();
                assertThat(report.counters().stream().map(counter -> counter.name() + counter.family()))
                        .doesNotHaveDuplicates();
                assertThat(report.counters())
                        .noneMatch(counter ->
                                counter.type() <= 17 && counter.name().startsWith("type-"));
            }
        }
    }
}
