package io.ribwatch.testing;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/** Passes TCP connections on to a server, until the test cuts or silences it. */
public final class Relay implements AutoCloseable {
    public final int port = FreePorts.next();

    /** Null while silent. A connection passes data only while this is the very object that it began with. */
    private volatile @Nullable InetSocketAddress server;

    private final Queue<Closeable> open = new ConcurrentLinkedQueue<>();

    private interface Work {
        void run() throws IOException;
    }

    public Relay(String host, int serverPort) throws IOException {
        moveTo(host, serverPort);
        mend();
    }

    public void mend() throws IOException {
        ServerSocket listener = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
        open.add(listener);
        untilClosed(listener, () -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                open.add(client);
                InetSocketAddress target = server;
                if (target != null) {
                    Socket upstream = new Socket(target.getAddress(), target.getPort());
                    open.add(upstream);
                    pass(client, upstream, target);
                    pass(upstream, client, target);
                }
            }
        });
    }

    /** As a host that lost its power: nothing passes any more, and neither end is told. */
    public void vanish() {
        server = null;
    }

    /** New connections go to this server. The old ones fall silent. */
    public void moveTo(String host, int serverPort) {
        server = new InetSocketAddress(host, serverPort);
    }

    @SuppressWarnings("ReferenceEquality")
    private void pass(Socket from, Socket to, InetSocketAddress target) throws IOException {
        to.setTcpNoDelay(true);
        Closeable end = () -> {
            if (server == target) {
                to.close();
            }
        };
        untilClosed(end, () -> {
            byte[] buffer = new byte[16_384];
            for (int size; (size = from.getInputStream().read(buffer)) >= 0 && server == target; ) {
                to.getOutputStream().write(buffer, 0, size);
            }
        });
    }

    public void cut() throws IOException {
        for (Closeable next = open.poll(); next != null; next = open.poll()) {
            next.close();
        }
    }

    private static void untilClosed(Closeable end, Work work) {
        Thread thread = new Thread(() -> {
            try (end) {
                work.run();
            } catch (IOException expected) {
                // A cut ends the work.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }

    @Override
    public void close() throws IOException {
        cut();
    }
}
