package io.ribwatch.simulator.bench;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Arrays;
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
        MrtTable table = MrtTable.read(new ByteArrayInputStream(mrt.toBytes()));
        assertThat(table.routes()).isEqualTo(Map.of(Family.IPV4_UNICAST, 1L));
        assertThat(table.updates()).hasSize(3);
    }

    @Test
    void theGeneratedTableIsInternetShapedAndTheSameForASeed() {
        Internet internet = new Internet(1, 60_000);
        List<Prefix> prefixes = internet.groups().stream()
                .flatMap(group -> group.prefixes().stream())
                .toList();

        assertThat(prefixes).hasSize(60_000).doesNotHaveDuplicates();
        assertThat(prefixes.stream().filter(prefix -> !prefix.address().v6()).count() / 60_000.0)
                .isBetween(0.80, 0.84);
        assertThat(60_000.0 / internet.groups().size()).isBetween(5.5, 6.5);
        assertThat(internet.groups().stream()
                        .mapToInt(group -> internet.path(3, group, 0).length)
                        .average()
                        .orElseThrow())
                .isBetween(4.3, 4.7);
        assertThat(internet.groups().stream()
                        .filter(group -> Arrays.equals(internet.path(3, group, 0), internet.path(3, group, 1))))
                .isEmpty();
        assertThat(new Internet(1, 60_000).dump(3).bytes())
                .isEqualTo(internet.dump(3).bytes());
    }
}
