package io.ribwatch.system.access;

import io.ribwatch.system.stack.Programs;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;

/** Passes TCP connections on to a server, until the test cuts it. */
final class Relay implements AutoCloseable {
    final int port = Programs.freePort();

    private final InetSocketAddress server;
    private final Queue<Closeable> open = new ConcurrentLinkedQueue<>();

    private interface Work {
        void run() throws IOException;
    }

    Relay(String host, int serverPort) throws IOException {
        server = new InetSocketAddress(host, serverPort);
        mend();
    }

    void mend() throws IOException {
        ServerSocket listener = new ServerSocket(port, 50, InetAddress.getLoopbackAddress());
        open.add(listener);
        untilClosed(listener, () -> {
            while (!listener.isClosed()) {
                Socket client = listener.accept();
                Socket upstream = new Socket(server.getAddress(), server.getPort());
                open.addAll(List.of(client, upstream));
                untilClosed(upstream, () -> client.getInputStream().transferTo(upstream.getOutputStream()));
                untilClosed(client, () -> upstream.getInputStream().transferTo(client.getOutputStream()));
            }
        });
    }

    void cut() throws IOException {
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
