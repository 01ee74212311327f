package io.ribwatch.collector.server;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.events.v1.BmpConnection;
import java.util.Map;
import org.junit.jupiter.api.Test;

class RouterConnectionTest {
    @Test
    void aConnectionWhoseThreadIsHeldUpIsNotReportedAsCalm() {
        RouterConnection.Status status =
                new RouterConnection.Status(BmpConnection.getDefaultInstance(), 1, 10_000_000, 5, Map.of());

        assertThat(status.busyAsOf(11_000_000)).isEqualTo(5);
        assertThat(status.busyAsOf(12_000_000)).isEqualTo(12_000_000);
    }
}
