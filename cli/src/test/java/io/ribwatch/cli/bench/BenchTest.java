package io.ribwatch.cli.bench;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class BenchTest {
    @Test
    void theExpectedCountIsWhatTheLastUpdateLeaves() throws IOException, MalformedException {
        ByteWriter mrt = new ByteWriter();
        for (byte[] update : List.of(
                UpdateWriter.path(64_501)
                        .announce("192.0.2.1", "10.0.0.0/8", "10.1.0.0/16")
                        .toBytes(),
                UpdateWriter.endOfRib(Family.IPV4_UNICAST),
                UpdateWriter.path(64_502).announce("192.0.2.1", "10.0.0.0/8").toBytes(),
                new UpdateWriter().withdraw("10.1.0.0/16").toBytes())) {
            mrt.u32(0)
                    .u16(16)
                    .u16(4)
                    .u32(20L + update.length)
                    .u32(64_501)
                    .u32(64_500)
                    .u16(0)
                    .u16(1)
                    .u64(0)
                    .bytes(update);
        }
        Table table = Table.read(new ByteArrayInputStream(mrt.toBytes()));
        assertThat(table.routes()).isEqualTo(Map.of(Family.IPV4_UNICAST, 1L));
        assertThat(table.updates()).hasSize(3);
    }

    @Test
    void theClockStopsOnlyWhenEveryTableIsSyncedAndWhole() throws IOException {
        assertThat(arrival(5, "synced", 1)).isEqualTo(new Arrival(5, true));
        assertThat(List.of(arrival(4, "synced", 1), arrival(5, "syncing", 1), arrival(5, "synced", 2)))
                .noneMatch(Arrival::complete);
    }

    private static Arrival arrival(int routes, String state, int peers) throws IOException {
        String answer = """
                {"items": [{"tables": [{"family": "ipv4-unicast", "routes": %s, "state": "%s"}]}]}
                """.formatted(routes, state);
        return Arrival.of(new ObjectMapper().readTree(answer), Map.of(Family.IPV4_UNICAST, 5L), peers);
    }
}
