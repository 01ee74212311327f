package io.ribwatch.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DurationsTest {
    private static final Duration LONGEST = Duration.ofDays(3650);

    @ParameterizedTest
    @CsvSource({
        "0, PT0S, 0s",
        "250ms, PT0.25S, 0.25s",
        "90s, PT90S, 1m30s",
        "5 min, PT5M, 5m",
        "1H 30M, PT90M, 1h30m",
        "9999999s, PT9999999S, 2777h46m39s",
        "2w1d, P15D, 360h",
        "3650d, P3650D, 87600h"
    })
    void readsAndPrints(String written, Duration meant, String printed) {
        assertThat(Durations.parse(written, LONGEST)).isEqualTo(meant);
        assertThat(Durations.format(meant)).isEqualTo(printed);
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "7", "1y", "-1h", "1.5h", "1h30", "h", "12345678s"})
    void refusesWhatIsNoDuration(String text) {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.parse(text, LONGEST))
                .withMessageStartingWith("'" + text + "' is not a duration with a unit");
    }

    @Test
    void namesTheBoundThatIsPassed() {
        assertThatIllegalArgumentException()
                .isThrownBy(() -> Durations.parse("3650d1ms", LONGEST))
                .withMessage("'3650d1ms' is longer than 3650 days");
    }
}
