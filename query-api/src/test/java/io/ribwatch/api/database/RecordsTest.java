package io.ribwatch.api.database;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.vertx.core.json.JsonObject;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RecordsTest {
    record Report(int peerId, Instant time, String reason, Map<String, Object> counters) {}

    private final JsonObject row = new JsonObject("""
            {"peer_id": 7, "time": "2026-01-05T11:00:00.000001+01:00", "reason": null, "unasked": true,
             "counters": {"rejectedPrefixes": 18446744073709551615}}
            """);

    @Test
    void columnsBecomeTheFieldsOfTheirNamesAndKeepTheirValues() {
        assertThat(Records.read(row, Report.class))
                .isEqualTo(new Report(
                        7,
                        Instant.parse("2026-01-05T10:00:00.000001Z"),
                        null,
                        Map.of("rejectedPrefixes", new BigInteger("18446744073709551615"))));
    }

    @Test
    void anObjectThatIsNullIsEmpty() {
        assertThat(Records.read(row.putNull("counters"), Report.class).counters())
                .isEmpty();
    }

    @Test
    void aMissingColumnIsNotTakenForNull() {
        row.remove("reason");

        assertThatThrownBy(() -> Records.read(row, Report.class)).hasMessageContaining("reason");
    }

    @Test
    void aNullIsNotTakenForZero() {
        assertThatThrownBy(() -> Records.read(row.putNull("peer_id"), Report.class))
                .hasMessageContaining("peer_id");
    }
}
