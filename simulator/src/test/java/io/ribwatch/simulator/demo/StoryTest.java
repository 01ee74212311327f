package io.ribwatch.simulator.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.net.Prefix;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class StoryTest {
    private final Isp isp = new Isp(new World(Demo.SEED));
    private final List<String> told = new ArrayList<>();

    @Test
    void theHijackEndsWithTheRoutesAsTheyWereAndComesAgain() {
        List<Map<Prefix, Attributes>> before = tables();
        Story story = new Story(isp, true, roas -> {}, told::add);

        story.advance(Duration.ofSeconds(Story.HIJACK_SECOND - 1));
        assertThat(tables().equals(before)).isTrue();
        story.advance(Duration.ofSeconds(Story.HIJACK_SECOND));
        assertThat(hearingTheMoreSpecific()).isEqualTo(3);
        story.advance(Story.PERIOD);
        assertThat(tables().equals(before)).isTrue();
        story.advance(Story.PERIOD.plusSeconds(Story.HIJACK_SECOND));
        assertThat(hearingTheMoreSpecific()).isEqualTo(3);
    }

    @Test
    void withoutRecoveryTheHijackHappensOnceAndStays() {
        new Story(isp, false, roas -> {}, told::add).advance(Story.PERIOD.multipliedBy(2));

        assertThat(hearingTheMoreSpecific()).isEqualTo(3);
        assertThat(told)
                .filteredOn(event -> event.contains("hijack"))
                .containsExactly("AS64666 hijacks 203.0.113.0/24");
    }

    @Test
    void oneProviderGetsRoutesOfAnotherUntilThePolicyIsMended() {
        Story story = new Story(isp, true, roas -> {}, told::add);
        Map<Prefix, Attributes> sent = isp.neighbor(Story.LEAKED_TO).sessions().get(0).sent;

        story.advance(Duration.ofSeconds(Story.LEAK_SECOND - 1));
        Map<Prefix, Attributes> before = Map.copyOf(sent);
        story.advance(Duration.ofSeconds(Story.LEAK_SECOND));
        assertThat(sent.values())
                .hasSize(before.size() + Story.LEAKED_ROUTES)
                .filteredOn(route -> route.path().toString().startsWith("64500 64500 64501"))
                .hasSize(Story.LEAKED_ROUTES);
        story.advance(Duration.ofSeconds(Story.MENDED_SECOND));
        assertThat(sent).isEqualTo(before);
    }

    @Test
    void aPeerGetsOurRoutesAndThoseOfTheCustomersThatAreUp() {
        Map<Prefix, Attributes> sent = isp.neighbor(64_513).sessions().get(0).sent;
        assertThat(sent).containsKey(Prefix.parse("198.18.32.0/22"));

        new Story(isp, true, roas -> {}, told::add).advance(Duration.ZERO);

        assertThat(sent.keySet())
                .map(Prefix::toString)
                .containsExactlyInAnyOrder(
                        "203.0.113.0/24", "198.19.0.0/16", "198.18.8.0/21", "198.18.16.0/20", "198.18.20.0/22");
    }

    @ParameterizedTest
    @CsvSource({
        "RIBWATCH_DEMO_SPEED,0",
        "RIBWATCH_DEMO_SPEED,11",
        "RIBWATCH_DEMO_SPEED,1.5",
        "RIBWATCH_DEMO_RECOVERS,no"
    })
    void aBadSettingIsNamed(String name, String value) {
        assertThatThrownBy(() -> DemoSettings.from(Map.of(name, value)))
                .hasMessageContainingAll(name, "'" + value + "'");
    }

    private long hearingTheMoreSpecific() {
        return tables().stream()
                .filter(table -> table.containsKey(Story.MORE_SPECIFIC))
                .count();
    }

    private List<Map<Prefix, Attributes>> tables() {
        return isp.routers.stream()
                .flatMap(router -> router.sessions.stream())
                .map(session -> Map.copyOf(session.received))
                .toList();
    }
}
