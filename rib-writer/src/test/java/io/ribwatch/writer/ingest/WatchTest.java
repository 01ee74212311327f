package io.ribwatch.writer.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class WatchTest {
    private final Watch watch = new Watch(Duration.ofSeconds(30));

    /** Kafka answers each second from this one on. */
    private long firstSecondThatCounts(long from) {
        return LongStream.range(from, from + 100)
                .filter(second -> watch.answered(second * 1_000_000))
                .findFirst()
                .orElseThrow();
    }

    @Test
    void silenceCountsOnlyAWholeTimeoutAfterAFreezeOrAStepOfTheClock() {
        assertThat(firstSecondThatCounts(1000)).isEqualTo(1030);
        assertThat(firstSecondThatCounts(1035)).isEqualTo(1035);
        assertThat(firstSecondThatCounts(1100)).isEqualTo(1130);
        assertThat(firstSecondThatCounts(500)).isEqualTo(530);
    }
}
