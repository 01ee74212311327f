package io.ribwatch.testing;

import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.atomic.AtomicInteger;

/** Ports on loopback, below the range of {@code ribwatch up} and the ephemeral one. They are handed out in turn. */
public final class FreePorts {
    private static final int FIRST = 11_000;
    private static final int COUNT = 8000;

    /** Modules are tested side by side, each in a JVM that starts somewhere else. */
    private static final AtomicInteger LAST =
            new AtomicInteger(ThreadLocalRandom.current().nextInt(COUNT));

    private FreePorts() {}

    public static int next() throws IOException {
        while (true) {
            try (ServerSocket socket =
                    new ServerSocket(FIRST + LAST.incrementAndGet() % COUNT, 1, InetAddress.getLoopbackAddress())) {
                return socket.getLocalPort();
            } catch (BindException taken) {
                // The next is tried.
            }
        }
    }
}
