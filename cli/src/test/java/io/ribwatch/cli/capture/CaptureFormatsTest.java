package io.ribwatch.cli.capture;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.cli.SharedData;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.IOException;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CaptureFormatsTest {
    private static final byte[] BMP = BmpWriter.initiation("edge1", "a router");
    private static final byte[] PACKET = Packets.tcp("192.0.2.1", 7, 0, BMP);

    @ParameterizedTest
    @CsvSource({
        "1, 0000000000000000000000000800, 192.0.2.1",
        "1, 00000000000000000000000088a800018100000286dd, 2001:db8::1",
        "113, 00000000000000000000000000000800, 192.0.2.1",
        "276, 86dd000000000000000000000000000000000000, 2001:db8::1",
        "101, '', 2001:db8::1",
        "0, 02000000, 192.0.2.1"
    })
    void everyLinkTypeIsReadInEveryFormat(int linkType, String header, String source) throws IOException {
        byte[] padding = new byte[5];
        List<byte[]> frames =
                List.of(Packets.concat(HexFormat.of().parseHex(header), Packets.tcp(source, 7, 0, BMP), padding));
        for (ByteOrder order : List.of(ByteOrder.BIG_ENDIAN, ByteOrder.LITTLE_ENDIAN)) {
            for (byte[] file : List.of(
                    Packets.pcap(order, 0xa1b2c3d4, linkType, frames),
                    Packets.pcap(order, 0xa1b23c4d, linkType, frames),
                    Packets.pcapng(order, linkType, frames))) {
                assertThat(Capture.isCapture(file)).isTrue();
                assertThat(Streams.of(file).ended).containsExactly(BMP);
                assertThat(Streams.of(file).tallies).containsExactly(new Capture.Tally(1, 0, 0));
            }
        }
    }

    @Test
    void sectionsMayDifferInByteOrder() throws IOException {
        byte[] file = Packets.concat(
                Packets.pcapng(ByteOrder.BIG_ENDIAN, Packets.RAW_IP, List.of(PACKET)),
                Packets.pcapng(ByteOrder.LITTLE_ENDIAN, Packets.RAW_IP, List.of(Packets.tcp("192.0.2.2", 7, 0, BMP))));
        assertThat(Streams.of(file).ended).containsExactly(BMP, BMP);
    }

    @Test
    void aCutOffFileGivesWhatCameBefore() throws IOException {
        byte[] file = Packets.pcap(List.of(PACKET, Packets.tcp("192.0.2.1", 7 + BMP.length, 0, BMP)));
        Streams streams = Streams.of(Arrays.copyOf(file, file.length - 3));
        assertThat(streams.ended).containsExactly(BMP);
        assertThat(streams.notes).containsExactly("the file is cut off inside a packet");
    }

    @Test
    void anUnknownLinkTypeIsNamed() throws IOException {
        assertThat(Streams.of(Packets.pcap(ByteOrder.BIG_ENDIAN, 0xa1b2c3d4, 105, List.of(PACKET))).notes)
                .singleElement()
                .asString()
                .contains("link type 105");
    }

    @Test
    void damageIsReportedOrSkipped() {
        Random random = new Random(1);
        for (int round = 0; round < 5000; round++) {
            byte[] file = round % 2 == 0
                    ? Packets.pcap(List.of(PACKET, PACKET))
                    : Packets.pcapng(ByteOrder.BIG_ENDIAN, Packets.RAW_IP, List.of(PACKET, PACKET));
            file[4 + random.nextInt(file.length - 4)] = (byte) random.nextInt();
            try {
                Streams.of(file);
            } catch (IOException e) {
                assertThat(e).hasMessageContaining("damaged");
            }
        }
    }

    @ParameterizedTest
    @CsvSource({
        "frr-10.8dev-upa-3-routers, frr-10.8dev-upa-r1 frr-10.8dev-upa-r2 frr-10.8dev-upa-r3",
        "huawei-vrp8.210-message-type-100, huawei-vrp8.210-message-type-100"
    })
    void realCapturesGiveTheirStreams(String capture, String streams) throws IOException {
        List<byte[]> expected = new ArrayList<>();
        for (String name : streams.split(" ", -1)) {
            expected.add(Files.readAllBytes(SharedData.file("bmp/" + name + ".bmp")));
        }
        assertThat(Streams.of(Files.readAllBytes(SharedData.file("pcap/" + capture + ".pcap"))).ended)
                .containsExactlyInAnyOrderElementsOf(expected);
    }
}
