package io.ribwatch.writer.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.Micros;
import io.ribwatch.events.v1.BmpConnection;
import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.PeerBatch;
import io.ribwatch.events.v1.PeerEvent;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class CollectorClocksTest {
    private static final long SECOND = 1_000_000;

    private Instant now = Instant.parse("2020-01-01T00:00:00Z");
    private final List<String> reports = new ArrayList<>();
    private final CollectorClocks clocks =
            new CollectorClocks(() -> now, (collector, ahead) -> reports.add(collector + " " + ahead / SECOND));

    private long in(long seconds) {
        return Micros.of(now) + seconds * SECOND;
    }

    /** @param waited how long the heartbeat lay in Kafka */
    private void heartbeat(long clockAhead, long waited) {
        now = now.plusSeconds(5);
        BmpRecord record = BmpRecord.newBuilder()
                .setTimeMicros(in(clockAhead - waited))
                .setHeartbeat(Heartbeat.newBuilder().setCollector("c"))
                .build();
        clocks.correct(record, in(-waited));
        clocks.correct(record, in(-waited));
    }

    private static BmpRecord batch(long time) {
        return BmpRecord.newBuilder()
                .setTimeMicros(time)
                .setConnection(BmpConnection.newBuilder().setCollector("c").setStartedMicros(time - 60 * SECOND))
                .setPeer(PeerBatch.newBuilder().addEvents(PeerEvent.newBuilder().setTimeMicros(time - 7)))
                .build();
    }

    @Test
    void aRecordFromTheFutureIsMovedBackWholeAndItsClockIsReportedOnce() {
        assertThat(clocks.correct(batch(in(1800)), 0)).isEqualTo(batch(in(0)));
        clocks.correct(batch(in(1800)), 0);

        assertThat(reports).containsExactly("c 1800");
        heartbeat(0, 0);
        assertThat(reports).containsExactly("c 1800", "c 0");
    }

    @Test
    void aRecordOfThePresentOrThePastStaysAsItIs() {
        for (BmpRecord record : List.of(batch(in(9)), batch(in(-1800)))) {
            assertThat(clocks.correct(record, in(0))).isSameAs(record);
        }
        assertThat(reports).isEmpty();
    }

    @Test
    void aClockIsBehindOnlyIfThreeHeartbeatsInARowWereLateWhenTheyReachedKafka() {
        heartbeat(0, 0);
        reports.clear();
        for (int i = 0; i < 5; i++) {
            heartbeat(0, 600);
        }
        heartbeat(-600, 0);
        heartbeat(-600, 0);
        assertThat(reports).isEmpty();

        heartbeat(-600, 0);

        assertThat(reports).containsExactly("c -600");
    }
}
