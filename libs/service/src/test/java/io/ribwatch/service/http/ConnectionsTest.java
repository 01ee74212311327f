package io.ribwatch.service.http;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ConnectionsTest {
    private final List<String> closed = new ArrayList<>();
    private final List<CloseReason> counted = new ArrayList<>();
    private final Connections port = new Connections(2, 100, counted::add);

    private Connections.Connection connect(String name) {
        Connections.Connection connection = reason -> closed.add(name + " " + reason.label());
        port.add(connection);
        return connection;
    }

    @Test
    void onAFullPortAnUnusedConnectionMakesWayAndABusyOneDoesNot() {
        port.setUnused(connect("stream"), false);
        connect("idle");
        port.setUnused(connect("probe"), false);
        connect("late");
        assertThat(closed).containsExactly("idle too-many", "late too-many");
        assertThat(port.size()).isEqualTo(2);
    }

    @Test
    void whoeverHasMostUnsentBytesPaysForTheExcessOnce() {
        Connections.Connection stuck = connect("stuck");
        Connections.Connection reading = connect("reading");
        port.addUnsent(stuck, 90);
        port.addUnsent(reading, 10);
        assertThat(closed).isEmpty();

        port.addUnsent(reading, 1);
        port.addUnsent(stuck, -90);
        port.close(stuck, CloseReason.NOT_READING);
        assertThat(closed).containsExactly("stuck memory");
        assertThat(counted).containsExactly(CloseReason.MEMORY);
        assertThat(port.unsentBytes()).isEqualTo(11);
    }
}
