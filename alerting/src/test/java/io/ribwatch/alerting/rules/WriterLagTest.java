package io.ribwatch.alerting.rules;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.Map;
import org.junit.jupiter.api.Test;

class WriterLagTest {
    private static final Duration ALLOWED = Duration.ofMinutes(5);

    private long nanos;
    private final WriterLag lag = new WriterLag(() -> nanos);

    @Test
    void aWriterThatIsAlwaysALittleBehindKeepsUp() {
        for (long offset = 100; offset < 1000; offset += 100) {
            after(Duration.ofMinutes(1), Map.of(0, offset), Map.of(0, offset - 50));
            assertThat(lag.exceeds(ALLOWED)).isFalse();
        }
        assertThat(lag.keepsUp()).isTrue();
    }

    @Test
    void theLagLastsUntilAWholeMeasurementHasBeenShort() {
        after(Duration.ofSeconds(1), Map.of(0, 100L), Map.of(0, 10L));
        after(Duration.ofMinutes(6), Map.of(0, 200L), Map.of(0, 99L));
        assertThat(lag.exceeds(ALLOWED)).isTrue();

        after(Duration.ofSeconds(1), Map.of(0, 200L), Map.of(0, 100L));
        assertThat(lag.keepsUp()).isFalse();

        after(Duration.ofSeconds(1), Map.of(0, 200L), Map.of(0, 200L));
        assertThat(lag.keepsUp()).isTrue();
    }

    @Test
    void recordsAndPartitionsThatKafkaHasLostAreNotWaitedFor() {
        after(Duration.ofSeconds(1), Map.of(0, 1_000_000L, 1, 1_000_000L), Map.of(0, 900_000L, 1, 900_000L));

        after(Duration.ofMinutes(6), Map.of(0, 5L), Map.of());
        assertThat(lag.exceeds(ALLOWED)).isTrue();
        after(Duration.ofSeconds(1), Map.of(0, 9L), Map.of(0, 5L));
        after(Duration.ofSeconds(1), Map.of(0, 9L), Map.of(0, 9L));

        assertThat(lag.exceeds(ALLOWED)).isFalse();
        assertThat(lag.keepsUp()).isTrue();
    }

    private void after(Duration time, Map<Integer, Long> ends, Map<Integer, Long> applied) {
        nanos += time.toNanos();
        lag.compare(ends, applied, ALLOWED);
    }
}
