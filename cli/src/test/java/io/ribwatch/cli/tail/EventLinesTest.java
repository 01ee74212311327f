package io.ribwatch.cli.tail;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.PeerBatch;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class EventLinesTest {
    @Test
    void heartbeatsAndCopiesAreShownOnlyOnRequest() throws IOException {
        BmpRecord copy = BmpRecord.newBuilder()
                .setOpened(ConnectionOpened.getDefaultInstance())
                .build();
        BmpRecord primary = copy.toBuilder().setPrimary(true).build();
        BmpRecord heartbeat =
                primary.toBuilder().setHeartbeat(Heartbeat.getDefaultInstance()).build();
        for (BmpRecord event : List.of(copy, primary, heartbeat)) {
            assertThat(new EventLines(Topic.BMP, false)
                            .line(event.toByteArray())
                            .isPresent())
                    .isEqualTo(event.equals(primary));
            assertThat(new EventLines(Topic.BMP, true).line(event.toByteArray()))
                    .isPresent();
        }
    }

    @Test
    void fieldsHaveTheSchemasNames() throws IOException {
        BmpRecord event = BmpRecord.newBuilder()
                .setPeer(PeerBatch.newBuilder().setBgpId("192.0.2.1"))
                .build();
        assertThat(new EventLines(Topic.named("ribwatch.bmp"), false).line(event.toByteArray()))
                .contains("{\"peer\":{\"bgp_id\":\"192.0.2.1\"}}");
    }
}
