package io.ribwatch.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.cli.Ribwatch;
import io.ribwatch.cli.capture.Packets;
import io.ribwatch.wire.bmp.BmpWriter;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

@Timeout(30)
class ReplayTest {
    private static final byte[] BMP = BmpWriter.peer("198.51.100.1", 64_501).up(64_500);

    private final StringWriter errors = new StringWriter();
    private final List<String> sources = new CopyOnWriteArrayList<>();
    private final List<byte[]> streams = new CopyOnWriteArrayList<>();
    private ServerSocket collector;

    @TempDir
    Path folder;

    @BeforeEach
    void listen() throws IOException {
        collector = new ServerSocket(0, 10, InetAddress.getLoopbackAddress());
        new Thread(this::collect).start();
    }

    @AfterEach
    void stop() throws IOException {
        collector.close();
    }

    @Test
    void eachFileIsOneConnectionHoweverItIsCompressed() throws IOException {
        ByteArrayOutputStream gzip = new ByteArrayOutputStream();
        ByteArrayOutputStream bzip2 = new ByteArrayOutputStream();
        try (OutputStream first = new GZIPOutputStream(gzip);
                OutputStream second = new BZip2CompressorOutputStream(bzip2)) {
            first.write(BMP);
            second.write(Packets.pcap(List.of(Packets.tcp("127.0.0.1", 1, 0, BMP))));
        }
        assertThat(replay(BMP, gzip.toByteArray(), bzip2.toByteArray())).isZero();
        assertThat(streams).containsExactly(BMP, BMP, BMP);
    }

    @Test
    @EnabledOnOs(value = OS.LINUX, disabledReason = "only Linux makes all of 127/8 local")
    void capturedRoutersKeepDifferentAddresses() throws IOException {
        assertThat(replay(
                        Packets.pcap(List.of(Packets.tcp("10.0.2.1", 1, 0, BMP), Packets.tcp("192.0.2.1", 1, 0, BMP)))))
                .isZero();
        assertThat(sources).containsExactly("127.0.2.1", "127.0.2.2");
    }

    @Test
    void badInputGetsOneLineEach() throws IOException {
        assertThat(List.of(
                        replay("GET / HTTP/1.1".getBytes(UTF_8)), replay(new byte[0]), replay(Packets.pcap(List.of()))))
                .containsOnly(1);
        assertThat(errors.toString().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("is not BMP, pcap or pcapng"),
                        line -> assertThat(line).endsWith("is empty"),
                        line -> assertThat(line).endsWith("holds no BMP message"));
        assertThat(streams).isEmpty();
    }

    private int replay(byte[]... files) throws IOException {
        List<String> arguments = new ArrayList<>(List.of("replay", "--to", "127.0.0.1:" + collector.getLocalPort()));
        for (byte[] content : files) {
            arguments.add(Files.write(Files.createTempFile(folder, "input", ""), content)
                    .toString());
        }
        return Ribwatch.commandLine().setErr(new PrintWriter(errors, true)).execute(arguments.toArray(String[]::new));
    }

    private void collect() {
        while (!collector.isClosed()) {
            try (Socket router = collector.accept()) {
                sources.add(router.getInetAddress().getHostAddress());
                streams.add(router.getInputStream().readAllBytes());
            } catch (IOException e) {
                return;
            }
        }
    }
}
