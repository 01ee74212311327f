package io.ribwatch.cli.tail;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpRecord;
import io.ribwatch.events.v1.ConnectionOpened;
import io.ribwatch.events.v1.Heartbeat;
import io.ribwatch.events.v1.PeerBatch;
import java.io.IOException;
import java.util.List;
import org.junit.jupiter.api.Test;

class TopicTest {
    @Test
    void heartbeatsAndCopiesAreShownOnlyOnRequest() throws IOException {
        BmpRecord copy = BmpRecord.newBuilder()
                .setOpened(ConnectionOpened.getDefaultInstance())
                .build();
        BmpRecord primary = copy.toBuilder().setPrimary(true).build();
        BmpRecord heartbeat =
                primary.toBuilder().setHeartbeat(Heartbeat.getDefaultInstance()).build();
        for (BmpRecord event : List.of(copy, primary, heartbeat)) {
            assertThat(Topic.BMP.line(event.toByteArray(), false).isPresent()).isEqualTo(event.equals(primary));
            assertThat(Topic.BMP.line(event.toByteArray(), true)).isPresent();
        }
    }

    @Test
    void fieldsHaveTheSchemasNames() throws IOException {
        BmpRecord event = BmpRecord.newBuilder()
                .setPeer(PeerBatch.newBuilder().setBgpId("192.0.2.1"))
                .build();
        assertThat(Topic.named("ribwatch.bmp").line(event.toByteArray(), false))
                .contains("{\"peer\":{\"bgp_id\":\"192.0.2.1\"}}");
    }
}
