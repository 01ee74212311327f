package io.ribwatch.api.status;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.api.deadletters.Letter;
import io.ribwatch.events.DeadLetters;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class AdviceTest {
    private static final List<Advice.ConnectedRouter> WORKING =
            List.of(new Advice.ConnectedRouter("edge1", "192.0.2.1", 1, 5));

    private static Letter letter(String cause, String address) {
        return new Letter(0, Instant.EPOCH, "collector", cause, "edge2", address, null, "", 0);
    }

    @Test
    void aWorkingSystemNeedsNoneEvenIfItsRouterWasOnceRefused() {
        assertThat(Advice.of(WORKING, List.of(letter(DeadLetters.SOURCE_REFUSED, "192.0.2.1")), 0, true))
                .isEmpty();
    }

    @Test
    void anEmptySystemIsExplained() {
        assertThat(String.join(
                        "\n",
                        Advice.of(
                                List.of(),
                                List.of(
                                        letter(DeadLetters.SOURCE_REFUSED, "192.0.2.9"),
                                        letter("cut short", "192.0.2.2")),
                                7,
                                false)))
                .containsSubsequence(
                        "behind: 7", "No router", "refused BMP from 192.0.2.9", "not decoded", "edge2", "no RPKI data");
    }

    @Test
    void onlyRecordsFromBeforeTheDeadlineAreOverdue() {
        TopicEnds ends = new TopicEnds("t", Map.of(0, 10L, 1, 20L));
        assertThat(ends.before(new TopicEnds("t", Map.of(0, 4L, 1, -1L))).ends())
                .isEqualTo(Map.of(0, 4L, 1, 20L));
    }
}
