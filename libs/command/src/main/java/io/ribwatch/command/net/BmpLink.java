package io.ribwatch.command.net;

import io.ribwatch.command.Failure;
import io.ribwatch.settings.Durations;
import java.io.IOException;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** One connection to a collector. Every way it can go wrong is a {@link Failure}. */
public final class BmpLink implements AutoCloseable {
    /** Longer than a collector waits for Kafka before it gives up a connection. */
    private static final Duration CLOSE_WAIT = Duration.ofMinutes(2);

    private final Endpoint collector;
    private final Socket socket;

    private BmpLink(Endpoint collector, Socket socket) {
        this.collector = collector;
        this.socket = socket;
    }

    /** @param from the local address, or null for the system's choice */
    public static BmpLink open(Endpoint collector, @Nullable InetAddress from) {
        try {
            return new BmpLink(collector, collector.connect(from));
        } catch (ConnectException e) {
            throw new Failure("no collector answers at " + collector + " (is 'ribwatch up' running?)", e);
        } catch (IOException e) {
            throw new Failure(
                    "cannot connect to " + collector + (from == null ? "" : " from " + from.getHostAddress()), e);
        }
    }

    public void send(byte[] bytes, int offset, int length) {
        try {
            socket.getOutputStream().write(bytes, offset, length);
        } catch (IOException e) {
            throw lost(e);
        }
    }

    /** Ends the stream and waits for the collector's close, which shows that it has read every byte. */
    public void finish() {
        try (socket) {
            socket.shutdownOutput();
            socket.setSoTimeout((int) CLOSE_WAIT.toMillis());
            if (socket.getInputStream().read() >= 0) {
                throw new Failure(collector + " is not a BMP collector: it answered, and a collector never does");
            }
        } catch (SocketTimeoutException e) {
            throw new Failure(
                    "the collector at " + collector + " did not finish reading within " + Durations.format(CLOSE_WAIT),
                    e);
        } catch (IOException e) {
            throw lost(e);
        }
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private Failure lost(IOException cause) {
        return new Failure(
                "the collector at " + collector + " closed the connection early, and its log says why", cause);
    }
}
