package io.ribwatch.rpkisync.sync;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.rpki.Vrp;
import io.ribwatch.rpkisync.data.Payload;
import io.ribwatch.rpkisync.sources.Delivery;
import io.ribwatch.rpkisync.sources.Feed;
import io.ribwatch.wire.net.Prefix;
import io.vertx.core.json.JsonObject;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChooserTest {
    private static final Instant NOW = Instant.parse("2026-01-05T10:00:00Z");
    private static final Counts NONE = Counts.fromJson(new JsonObject());

    private final Chooser chooser = new Chooser(20, Duration.ofSeconds(30));

    private static Payload set(int ripe, int afrinic) {
        Payload.Builder payload = new Payload.Builder();
        IntStream.range(0, ripe + afrinic)
                .forEach(n -> payload.add(new Vrp(Prefix.parse("10.0.0.0/8"), 8, n, n < ripe ? "ripe" : "afrinic")));
        return payload.build();
    }

    private static Feed.Reading working(String source, Payload payload) {
        return new Feed.Reading(source, new Delivery(payload, NOW, NOW.plusSeconds(3600)), null, NOW);
    }

    private static Feed.Reading silent(String source, String problem) {
        return new Feed.Reading(source, null, problem, NOW);
    }

    private List<String> states(Counts last, int seconds, Feed.Reading... readings) {
        return chooser.choose(List.of(readings), last, Set.of(), NOW.plusSeconds(seconds))
                .states();
    }

    @Test
    void withoutDataTheFirstSourceGetsOneAttempt() {
        assertThat(states(NONE, 0, silent("a", null), working("b", set(5, 0)))).containsExactly("starting", "standby");
        assertThat(states(NONE, 1, silent("a", "refused"), working("b", set(5, 0))))
                .containsExactly("failing", "active");
    }

    @Test
    void theSourceInUseIsWaitedForThroughARestartAndTakesOverAgain() {
        Feed.Reading second = working("b", set(99, 0));
        Counts fromFirst = Counts.of("a", set(100, 0));

        assertThat(states(fromFirst, 0, silent("a", "closed"), second)).containsExactly("failing", "standby");
        assertThat(states(fromFirst, 30, silent("a", "closed"), second)).containsExactly("failing", "active");
        assertThat(states(Counts.of("b", set(99, 0)), 31, working("a", set(100, 0)), second))
                .containsExactly("active", "standby");
    }

    @Test
    void expiredDataIsUsedOnlyIfThereIsNoOther() {
        Feed.Reading expired = new Feed.Reading("a", new Delivery(set(5, 0), NOW, NOW), null, NOW);

        assertThat(states(NONE, 1, expired)).containsExactly("active");
        assertThat(states(NONE, 1, expired, working("b", set(5, 0)))).containsExactly("standby", "active");
    }

    @ParameterizedTest
    @CsvSource({
        "0, 0, it has no VRPs",
        "700, 20, 720 of 1020 VRPs",
        "1000, 0, 0 of 20 VRPs of trust anchor afrinic",
        "810, 11,"
    })
    void aCollapseIsRefusedUntilItIsAccepted(int ripe, int afrinic, String reason) {
        Counts last = Counts.fromJson(Counts.of("a", set(1000, 20)).toJson());
        List<Feed.Reading> readings = List.of(working("a", set(ripe, afrinic)));

        Chooser.Choice choice = chooser.choose(readings, last, Set.of(), NOW);

        assertThat(choice.states()).containsExactly(reason == null ? "active" : "refused");
        if (reason != null) {
            assertThat(choice.offer()).isNull();
            assertThat(choice.refusal().reason()).contains(reason);
            assertThat(chooser.choose(
                                    readings,
                                    last,
                                    Set.of(choice.refusal().counts().id()),
                                    NOW)
                            .states())
                    .containsExactly("active");
        }
    }
}
