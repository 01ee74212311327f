package io.ribwatch.rpkisync.sources;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bytes.ByteReader;
import io.ribwatch.wire.bytes.ByteWriter;
import io.ribwatch.wire.bytes.MalformedException;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;

/** An RTR cache on loopback that a test plays PDU by PDU, and the feed that follows it. */
final class MockCache implements AutoCloseable {
    static final int SESSION = 7;

    private static final int PATIENCE_MILLIS = 60_000;

    private final BlockingQueue<Feed.Reading> readings = new LinkedBlockingQueue<>();
    private final ServerSocket listener;
    private final Feed feed;
    private volatile Instant now = Instant.parse("2026-01-05T10:00:00Z");
    private Socket socket = new Socket();
    private int version;

    MockCache(ServerSocket listener, String scheme, Network network) throws IOException {
        this.listener = listener;
        listener.setSoTimeout(PATIENCE_MILLIS);
        URI uri = URI.create(scheme + "://127.0.0.1:" + listener.getLocalPort());
        feed = new Feed(new RtrSource(uri, network, () -> now), this::noteReading);
        feed.start();
    }

    static MockCache start(Duration timeout) throws IOException {
        return new MockCache(
                new ServerSocket(0, 5, InetAddress.getLoopbackAddress()), "rtr", Network.of(null, timeout));
    }

    static MockCache start() throws IOException {
        return start(Duration.ofMinutes(1));
    }

    private void noteReading() {
        readings.add(feed.reading());
    }

    /** Moves the client's clock. */
    void pass(Duration time) {
        now = now.plus(time);
    }

    /** Takes the next connection, which must open with a Reset Query of this version. */
    void accept(int expectedVersion) throws IOException {
        socket.close();
        socket = listener.accept();
        socket.setSoTimeout(PATIENCE_MILLIS);
        version = expectedVersion;
        expect(Pdu.RESET_QUERY);
    }

    void hangUp() throws IOException {
        socket.close();
    }

    void speak(int lowerVersion) {
        version = lowerVersion;
    }

    Pdu expect(int type) throws IOException {
        Pdu pdu = Pdu.read(new DataInputStream(socket.getInputStream()));
        assertThat(List.of(pdu.version(), pdu.type())).containsExactly(version, type);
        return pdu;
    }

    /** The client must send this Error Report and then close. Gives its text. */
    String expectReport(int code, String offendingHex) throws IOException, MalformedException {
        Pdu report = expect(Pdu.ERROR_REPORT);
        ByteReader body = report.body();
        assertThat(report.field()).isEqualTo(code);
        assertThat(HexFormat.of().formatHex(body.bytes((int) body.u32()))).isEqualTo(offendingHex.replace(" ", ""));
        String text = body.exactly((int) body.u32()).restAsText();
        expectClose();
        return text;
    }

    /** The client must close, and send nothing before. */
    void expectClose() throws IOException {
        assertThat(socket.getInputStream().read()).isEqualTo(-1);
        socket.close();
    }

    void sendRaw(String hex) throws IOException {
        socket.getOutputStream().write(new ByteWriter().hex(hex).toBytes());
    }

    void send(int type, int field, String hex) throws IOException {
        socket.getOutputStream()
                .write(Pdu.write(version, type, field, new ByteWriter().hex(hex).toBytes()));
    }

    void respond() throws IOException {
        send(Pdu.CACHE_RESPONSE, SESSION, "");
    }

    /** Of 10.0.N.0/24 and AS64500. */
    void vrp(boolean announce, int thirdOctet) throws IOException {
        send(Pdu.IPV4_PREFIX, 0, "%02x 18 18 00 0a00%02x00 0000fbf4".formatted(announce ? 1 : 0, thirdOctet));
    }

    Delivery end(int serial, int refresh) throws IOException, InterruptedException {
        send(
                Pdu.END_OF_DATA,
                SESSION,
                version == 0 ? "%08x".formatted(serial) : "%08x %08x 00000001 00000e10".formatted(serial, refresh));
        Feed.Reading reading = next();
        assertThat(reading.problem()).isNull();
        return reading.delivery();
    }

    /** A whole answer: 10.0.1.0/24 and, if the version has them, an ASPA that gives AS1 the provider AS2. */
    Delivery answer() throws IOException, InterruptedException {
        respond();
        vrp(true, 1);
        if (version == 2) {
            send(Pdu.ASPA, 0x100, "00000001 00000002");
        }
        return end(1, 3600);
    }

    /** Makes the client send a Serial Query. */
    Pdu announceNews() throws IOException {
        send(Pdu.SERIAL_NOTIFY, SESSION, "00000002");
        return expect(Pdu.SERIAL_QUERY);
    }

    Feed.Reading next() throws InterruptedException {
        return requireNonNull(readings.poll(PATIENCE_MILLIS, TimeUnit.MILLISECONDS));
    }

    @Override
    public void close() throws IOException {
        feed.stop();
        listener.close();
        socket.close();
    }
}
