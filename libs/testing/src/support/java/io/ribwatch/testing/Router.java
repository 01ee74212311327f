package io.ribwatch.testing;

import static org.assertj.core.api.Assertions.assertThat;

import io.ribwatch.wire.bgp.Family;
import io.ribwatch.wire.bmp.BmpWriter;
import io.ribwatch.wire.update.UpdateWriter;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketException;
import java.util.stream.IntStream;

/** A router's end of a BMP connection. */
public record Router(Socket socket) implements AutoCloseable {
    public static final long LOCAL_ASN = 64500;
    private static final String NEXT_HOP = "192.0.2.1";

    public static Router connect(int port, String name) throws IOException {
        return dial(port, "127.0.0.1").send(BmpWriter.initiation(name, "a test router"));
    }

    /** Connects from a loopback address, and says nothing yet. */
    public static Router dial(int port, String from) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), port, InetAddress.getAllByName(from)[0], 0);
        socket.setTcpNoDelay(true);
        socket.setSoTimeout(120_000);
        return new Router(socket);
    }

    public Router send(byte[] bytes) throws IOException {
        socket.getOutputStream().write(bytes);
        return this;
    }

    public Router up(BmpWriter peer) throws IOException {
        return send(peer.up(LOCAL_ASN));
    }

    public Router down(BmpWriter peer) throws IOException {
        return send(peer.down(4, new byte[0]));
    }

    /** The path is the peer's AS and the origin. */
    public Router announce(BmpWriter peer, long origin, String... prefixes) throws IOException {
        return send(announcement(peer, origin, prefixes));
    }

    /** Announces 10.0.0.0/24 and onwards, 250 to a message and to each /16. */
    public Router announceMany(BmpWriter peer, long origin, int routes) throws IOException {
        for (int first = 0; first < routes; first += 250) {
            announce(
                    peer,
                    origin,
                    IntStream.range(first, Math.min(routes, first + 250))
                            .mapToObj(i -> "10." + i / 250 + "." + i % 250 + ".0/24")
                            .toArray(String[]::new));
        }
        return this;
    }

    public static byte[] announcement(BmpWriter peer, long origin, String... prefixes) {
        String nextHop = prefixes[0].contains(":") ? "2001:db8::1" : NEXT_HOP;
        return peer.monitor(UpdateWriter.path(peer.header().asn(), origin)
                .announce(nextHop, prefixes)
                .toBytes());
    }

    public Router withdraw(BmpWriter peer, String... prefixes) throws IOException {
        return send(peer.monitor(new UpdateWriter().withdraw(prefixes).toBytes()));
    }

    public Router endOfRib(BmpWriter peer) throws IOException {
        return send(peer.monitor(UpdateWriter.endOfRib(Family.IPV4_UNICAST)));
    }

    /** Returns when the collector has closed the connection. */
    public void awaitClosed() throws IOException {
        try {
            assertThat(socket.getInputStream().read()).isEqualTo(-1);
        } catch (SocketException reset) {
            assertThat(reset).hasMessageContaining("reset");
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }
}
