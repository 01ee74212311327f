package io.ribwatch.api.status;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class TopicEndsTest {
    private static final TopicEnds BEFORE = new TopicEnds("topic", Map.of(0, 10L, 1, 5L));
    private static final TopicEnds LATER = new TopicEnds("topic", Map.of(0, 20L, 1, 5L));

    private static long lag(String topicId, long nextOffset) {
        return BEFORE.lag(List.of(new TopicEnds.Applied(0, topicId, nextOffset)), LATER);
    }

    @Test
    void aPartitionThatTheWriterHasNotTouchedCountsWhole() {
        assertThat(lag("topic", 7)).isEqualTo(3 + 5);
    }

    @Test
    void progressInOnePartitionDoesNotHideLagInAnother() {
        assertThat(lag("topic", 20)).isEqualTo(5);
    }

    @Test
    void aPositionInALogThatKafkaLostCountsForNothing() {
        assertThat(lag("earlier topic", 10)).isEqualTo(15);
        assertThat(lag("topic", 21)).isEqualTo(15);
    }
}
