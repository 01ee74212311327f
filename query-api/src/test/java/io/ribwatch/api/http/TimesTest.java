package io.ribwatch.api.http;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TimesTest {
    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-05T10:00:00Z",
                "2026-01-05t10:00:00z",
                "1767607200",
                "1767607200.0000009",
                "2026-01-05T12:00:00+02:00",
                "2026-01-05T12:00:00 02:00",
                "2026-01-05 04:30:00-05:30",
                "2026-01-05T10:00:00.000000999Z"
            })
    void readsAnyOffsetAndWritesUtcWithMicroseconds(String text) {
        assertThat(Times.format(Times.parse(text))).isEqualTo("2026-01-05T10:00:00.000000Z");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "2026-01-05T10:00:00",
                "2026-02-30T10:00:00Z",
                "0000-01-01T00:00:00Z",
                "9999-12-31T23:59:59-10:00",
                "yesterday"
            })
    void refusesWhatIsNoDefiniteTime(String text) {
        assertThatThrownBy(() -> Times.parse(text)).isInstanceOf(IllegalArgumentException.class);
    }

    @Test
    void thePastEndsNow() {
        Instant now = Instant.parse("2026-01-05T10:00:00Z");
        assertThat(Times.parsePast("2026-01-05T10:00:00Z", now)).isEqualTo(now);
        assertThatThrownBy(() -> Times.parsePast("2026-01-05T10:00:00.000001Z", now))
                .hasMessageContaining("future");
    }
}
