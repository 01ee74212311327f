package io.ribwatch.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ReassemblyTest {
    private static final String ROUTER = "192.0.2.1";
    private static final byte[] NOTHING = new byte[0];

    /** Its AS_PATH reads as the header of a Route Monitoring message of 64,500 bytes. */
    private static final byte[] MESSAGE = BmpWriter.peer("198.51.100.1", 64_500)
            .monitor(UpdateWriter.path(64_500, 64_501, 64_502)
                    .announce("198.51.100.1", "203.0.113.0/24")
                    .toBytes());

    private static final int SIZE = MESSAGE.length;
    private static final byte[] STREAM = messages(10);

    @Test
    void retransmissionsOverlapsAndReorderingAcrossTheWrapChangeNothing() throws IOException {
        Random random = new Random(1);
        for (int round = 0; round < 200; round++) {
            int first = (round % 2 == 0 ? 0 : Integer.MAX_VALUE) - random.nextInt(STREAM.length);
            List<byte[]> packets = new ArrayList<>();
            for (int from = 0; from < STREAM.length; from += 50) {
                packets.add(part(first, from, from + 50 + random.nextInt(100)));
                packets.add(part(first, from, from + random.nextInt(100)));
            }
            packets.add(Packets.tcp(ROUTER, first + STREAM.length, Segment.FIN, NOTHING));
            Collections.shuffle(packets, random);
            packets.add(0, syn(first));
            assertThat(Streams.of(Packets.pcap(packets)).ended).containsExactly(STREAM);
        }
    }

    @Test
    void aCaptureThatStartsMidStreamBeginsAtTheNextMessage() throws IOException {
        for (int from = 1; from <= SIZE; from++) {
            Streams streams = Streams.of(Packets.pcap(List.of(part(0, from, STREAM.length))));
            assertThat(streams.ended).containsExactly(messages(9));
            assertThat(streams.tallies).containsExactly(new Capture.Tally(9, 0, SIZE - from));
        }
    }

    @Test
    void aHoleCostsOnlyTheMessagesItTouches() throws IOException {
        Streams streams =
                Streams.of(Packets.pcap(List.of(syn(0), part(0, 0, SIZE + 10), part(0, 2 * SIZE + 10, STREAM.length))));
        assertThat(streams.ended).containsExactly(messages(8));
        assertThat(streams.tallies).containsExactly(new Capture.Tally(8, SIZE, SIZE));
    }

    @Test
    void whatWaitsBehindAHoleIsBounded() {
        Streams streams = new Streams();
        Flow flow = new Flow(InetAddress.getLoopbackAddress(), 1, InetAddress.getLoopbackAddress(), 2);
        Reassembly reassembly = new Reassembly(0, new MessageCutter(flow, true, streams));
        for (int sequence = SIZE; sequence < 2 * Reassembly.MAX_WAITING_BYTES; sequence += STREAM.length) {
            reassembly.accept(sequence, new Segment(flow, sequence, 0, ByteBuffer.wrap(STREAM)));
            assertThat(reassembly.heldBytes()).isLessThanOrEqualTo(Reassembly.MAX_WAITING_BYTES);
        }
    }

    @Test
    void aMessageCutOffAtTheEndIsLeftOut() throws IOException {
        assertThat(Streams.of(Packets.pcap(List.of(syn(0), part(0, 0, STREAM.length - 1)))).ended)
                .containsExactly(messages(9));
    }

    @Test
    void onlyANewHandshakeOnTheSamePortsIsANewConnection() throws IOException {
        List<byte[]> packets = List.of(
                syn(0),
                part(0, 0, SIZE),
                syn(0),
                Packets.tcp(ROUTER, SIZE, Segment.FIN, NOTHING),
                part(0, 0, SIZE),
                syn(5000),
                part(5000, 0, 2 * SIZE));
        assertThat(Streams.of(Packets.pcap(packets)).ended).containsExactly(messages(1), messages(2));
    }

    @Test
    void otherProtocolsAreIgnored() throws IOException {
        byte[] bgp = Arrays.copyOfRange(MESSAGE, 48, SIZE);
        assertThat(Streams.of(Packets.pcap(List.of(syn(0), Packets.tcp(ROUTER, 0, 0, bgp)))).ended)
                .isEmpty();
    }

    private static byte[] syn(int first) {
        return Packets.tcp(ROUTER, first - 1, Segment.SYN, NOTHING);
    }

    private static byte[] part(int first, int from, int to) {
        return Packets.tcp(ROUTER, first + from, 0, Arrays.copyOfRange(STREAM, from, Math.min(to, STREAM.length)));
    }

    private static byte[] messages(int count) {
        return Packets.concat(Collections.nCopies(count, MESSAGE).toArray(byte[][]::new));
    }
}
