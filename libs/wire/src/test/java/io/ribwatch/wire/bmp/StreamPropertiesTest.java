package io.ribwatch.wire.bmp;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.management.ThreadMXBean;
import io.ribwatch.wire.attribute.AttributeType;
import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import io.ribwatch.wire.nlri.Nlri;
import io.ribwatch.wire.samples.Samples;
import io.ribwatch.wire.samples.Station;
import io.ribwatch.wire.samples.Wire;
import io.ribwatch.wire.update.Update;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Assertions;
import org.junit.jupiter.api.Test;

class StreamPropertiesTest {
    /** Decoding may allocate this much for each byte of a message, garbage included, on top of the fixed amount. */
    private static final long BYTES_PER_BYTE = 1000;

    private static final long FIXED_BYTES = 16 << 10;
    private static final Duration HANG = Duration.ofSeconds(30);
    private static final List<byte[]> MESSAGES = Samples.messages();
    private static final ThreadMXBean THREADS = (ThreadMXBean) ManagementFactory.getThreadMXBean();

    @Test
    void theSamplesAreWellFormed() throws Exception {
        Station station = new Station().feed(stream());
        assertThat(station.faults).isEmpty();
        assertThat(station.announced).hasSize(13);
    }

    @Property(seed = "7854", tries = 100)
    void aStreamCutAnywhereDecodesTheSame(
            @ForAll @Size(min = 1, max = 20) List<@IntRange(min = 1, max = 200) Integer> sizes) throws Exception {
        byte[] stream = stream();
        Station cut = new Station();
        for (int from = 0, turn = 0; from < stream.length; turn++) {
            int to = Math.min(stream.length, from + sizes.get(turn % sizes.size()));
            cut.feed(Arrays.copyOfRange(stream, from, to));
            from = to;
        }
        assertThat(seen(cut)).isEqualTo(seen(new Station().feed(stream)));
    }

    @Property(seed = "7606", tries = 200, shrinking = ShrinkingMode.OFF)
    void mutatedMessagesFailOnlyAsMalformedAndWithinBounds(@ForAll long seed) {
        Random random = new Random(seed);
        Assertions.assertTimeoutPreemptively(HANG, () -> {
            for (byte[] message : MESSAGES) {
                checkBounds(mutated(message, random));
                checkBounds(mutated(message, random));
            }
        });
    }

    /** The shortest item of each kind, repeated to fill an UPDATE, is the most work that a byte can ask for. */
    @Test
    void theDensestMessagesStayWithinBounds() {
        List<UpdateWriter> updates = List.of(
                UpdateWriter.path(1).nlri(filled("00")),
                UpdateWriter.path(1).reach(Family.EVPN, new byte[4], filled("0200")),
                UpdateWriter.path(1).reach(Family.LINK_STATE, new byte[4], filled("00010000")),
                UpdateWriter.path(1).reach(Family.RTC, new byte[4], filled("00")),
                UpdateWriter.path(1).reach(Family.RTC, new byte[4], filled("21ffffffff80")),
                UpdateWriter.path(1).reach(new Family(1, Family.SAFI_MVPN), new byte[4], filled("0400")),
                UpdateWriter.path(1).reach(Samples.FLOW4, new byte[0], filled("030980ff")),
                UpdateWriter.path(1).attribute(AttributeType.LINK_STATE, filled("04410000")),
                UpdateWriter.path(1).attribute(AttributeType.LINK_STATE, filled("04430020" + "01234567".repeat(8))),
                UpdateWriter.path(1)
                        .attribute(AttributeType.TUNNEL_ENCAPSULATION, filled(Wire.tlv(8, "0400".repeat(100)))),
                UpdateWriter.path(1).attribute(AttributeType.COMMUNITIES, filled("800e00 800e00 00")));
        for (UpdateWriter update : updates) {
            Assertions.assertTimeoutPreemptively(HANG, () -> checkBounds(Samples.PEER.monitor(update.toBytes())));
        }
    }

    @Test
    void aClaimedLengthAllocatesNothingUntilItsBytesArrive() throws Exception {
        checkBounds(Wire.hex("03 00100000 00 00"));
    }

    private static byte[] filled(String item) {
        return Wire.hex(item.repeat(30_000 / Wire.hex(item).length));
    }

    /** The first run is not measured: it loads classes and links call sites. */
    private static void checkBounds(byte[] message) throws IOException {
        Station station = decode(message);
        long before = THREADS.getCurrentThreadAllocatedBytes();
        decode(message);
        assertThat(THREADS.getCurrentThreadAllocatedBytes() - before)
                .as(() -> message.length + " bytes, ending "
                        + HexFormat.of().formatHex(message, Math.max(0, message.length - 60), message.length))
                .isLessThan(FIXED_BYTES + BYTES_PER_BYTE * message.length);
        for (Update update : station.updates) {
            for (Update.Announcement announcement : update.announcements()) {
                List<Object> details = announcement.list().routes().stream()
                        .<Object>map(Nlri::details)
                        .toList();
                assertThat(Wire.JSON.writeValueAsString(
                                List.of(details, announcement.attributes().other())))
                        .doesNotContain("\\u0000", "NaN", "Infinity", ":null");
                assertThat(announcement.attributes().extendedCommunities()).noneMatch(text -> text.contains(" "));
            }
        }
    }

    private static Station decode(byte[] message) {
        Station station = new Station();
        try {
            station.feed(message);
        } catch (MalformedException e) {
            station.faults.add(e.getMessage());
        }
        return station;
    }

    /** Changes a few bytes and sometimes the size. The BMP length stays true, so that the decoders are reached. */
    private static byte[] mutated(byte[] original, Random random) {
        int size = random.nextInt(8) == 0 ? 6 + random.nextInt(original.length + 8) : original.length;
        byte[] message = Arrays.copyOf(original, size);
        for (int left = 1 + random.nextInt(4); left > 0; left--) {
            // The NLRI come last, and get half of the changes.
            int at = size - 1 - random.nextInt(random.nextBoolean() ? size : 1 + size / 4);
            message[at] = (byte)
                    switch (random.nextInt(4)) {
                        case 0 -> 0;
                        case 1 -> 0xff;
                        case 2 -> message[at] + random.nextInt(5) - 2;
                        default -> random.nextInt(256);
                    };
        }
        ByteBuffer.wrap(message).putInt(1, size);
        return message;
    }

    private static byte[] stream() {
        ByteWriter stream = new ByteWriter();
        MESSAGES.forEach(stream::bytes);
        return stream.toBytes();
    }

    private static List<Object> seen(Station station) {
        List<Object> seen = new ArrayList<>(
                List.of(station.messageCounts, station.faults, station.pathStatus, station.pendingBytes()));
        station.messages.stream()
                .filter(message -> !(message instanceof BmpMessage.RouteMonitoring))
                .forEach(seen::add);
        for (Update update : station.updates) {
            seen.addAll(List.of(update.withdrawals(), update.notDecoded()));
            for (Update.Announcement announcement : update.announcements()) {
                seen.addAll(List.of(
                        announcement.list(),
                        announcement.nextHop(),
                        HexFormat.of().formatHex(announcement.attributes().digest())));
            }
        }
        return seen;
    }
}
