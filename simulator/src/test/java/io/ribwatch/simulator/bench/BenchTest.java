package io.ribwatch.simulator.bench;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.net.Prefix;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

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
    void theGeneratedTableIsInternetShaped() {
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
    }

    /** Figures of two releases can be compared only while this holds. */
    @Test
    void aDumpHasTheBytesThatItHadInTheFirstRelease(@TempDir Path folder) throws IOException {
        try (Dumps dumps = new Dumps(folder.resolve("dumps"))) {
            Dump dump = dumps.tables(new Internet(1, 60_000), IntStream.of(3)).get(0);
            CRC32 checksum = new CRC32();
            checksum.update(Files.readAllBytes(dump.file()));

            assertThat(dump.routes()).isEqualTo(60_000);
            assertThat(checksum.getValue()).isEqualTo(1917740454L);
        }
        assertThat(folder).isEmptyDirectory();
    }

    @Test
    void anEighthOfTheTableChangesOnSixteenPeersAtMost(@TempDir Path folder) throws IOException {
        Internet internet = new Internet(1, 8000);
        Changes changes = new Changes(internet, new Plan(8000, 150, 150, Set.of()), new Dumps(folder));

        assertThat(changes.ofAnEighth())
                .hasSize(16)
                .allSatisfy(dump -> assertThat(dump.routes()).isBetween(900L, 1100L));
        assertThat(changes.version(15, internet.groups().get(8))).isEqualTo(1);
        assertThat(changes.version(15, internet.groups().get(9))).isZero();
        assertThat(changes.version(149, internet.groups().get(8))).isZero();
    }

    @Test
    void flapsEndWithThePathsThatEarlierChangesLeft(@TempDir Path folder) throws IOException {
        Internet internet = new Internet(1, 8000);
        Changes changes = new Changes(internet, new Plan(8000, 5, 5, Set.of()), new Dumps(folder));
        changes.ofAnEighth();
        Changes.Flaps flaps = changes.flaps(16_000);

        assertThat(Stream.concat(flaps.away().stream(), flaps.back().stream())
                        .mapToLong(Dump::routes)
                        .sum())
                .isBetween(15_000L, 17_000L);
        byte[] changed = internet.update(0, Internet.peer(0), internet.groups().get(16), 1);
        byte[] unchanged =
                internet.update(0, Internet.peer(0), internet.groups().get(15), 0);
        assertThat(Files.readString(flaps.back().get(0).file(), ISO_8859_1))
                .contains(new String(changed, ISO_8859_1), new String(unchanged, ISO_8859_1));
        assertThat(Files.readString(flaps.away().get(0).file(), ISO_8859_1))
                .doesNotContain(new String(changed, ISO_8859_1), new String(unchanged, ISO_8859_1));
    }

    @Test
    void aDiskThatIsTooSmallIsRefused() {
        Plan plan = new Plan(1_000_000, 150, 150, Set.of(Part.REDUMP, Part.GROWTH));

        plan.requireDisk("/data", 38_000_000_000L);
        assertThatThrownBy(() -> plan.requireDisk("/data", 30_000_000_000L))
                .hasMessageStartingWith("150,000,000 routes need about 37.5 GB of disk, and /data has 30.0 GB free");
    }

    @Test
    void aLongLoadIsAskedSeldomAndItsEndIsNotMissed() {
        int polls = 0;
        double elapsed = 0;
        for (; elapsed < 1200; polls++) {
            elapsed += Load.pauseSeconds(elapsed, elapsed / 1200);
        }

        assertThat(polls).isLessThan(300);
        assertThat(elapsed).isLessThan(1203);
        assertThat(Load.pauseSeconds(20, 0.99)).isEqualTo(0.25);
    }
}
