package io.ribwatch.system.soak;

import io.ribwatch.testing.Router;
import java.io.IOException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;

/** A router's way to one collector. It has a thread and a queue of its own, and connects again whenever it is cut. */
final class Uplink {
    private static final Duration RETRY = Duration.ofMillis(500);
    private static final int PACE_MILLIS = 20;

    final String collector;

    /** When the collector's side ended a connection. */
    final List<Instant> cuts = new CopyOnWriteArrayList<>();

    private final ModelRouter router;
    private final int port;
    private final Thread thread = new Thread(this::run, "uplink");
    private volatile boolean complete;

    Uplink(ModelRouter router, String collector, int port) {
        this.router = router;
        this.collector = collector;
        this.port = port;
        thread.setDaemon(true);
        thread.start();
    }

    /** Whether it is connected, and has sent its whole dump. */
    boolean isComplete() {
        return complete;
    }

    void awaitEnd() throws InterruptedException {
        thread.join(Duration.ofMinutes(1).toMillis());
    }

    private void run() {
        while (!router.isDead()) {
            try (Router connection = Router.dial(port, router.address)) {
                report(connection);
            } catch (IOException refused) {
                LockSupport.parkNanos(RETRY.toNanos());
            }
        }
    }

    private void report(Router connection) {
        Queue<byte[]> queue = new ConcurrentLinkedQueue<>();
        ModelRouter.Dump dump = router.connect(queue);
        try {
            connection.socket().setSoTimeout(PACE_MILLIS);
            for (boolean last = false; !last; ) {
                last = router.isDead();
                boolean dumped = dump.step();
                for (byte[] messages = queue.poll(); messages != null; messages = queue.poll()) {
                    connection.send(messages);
                }
                complete = dumped;
                pauseUnlessCut(connection);
            }
        } catch (IOException cut) {
            cuts.add(Instant.now());
        } finally {
            complete = false;
            router.disconnect(queue);
        }
    }

    /** A collector never says anything, so a read ends only with the connection. */
    private static void pauseUnlessCut(Router connection) throws IOException {
        try {
            throw new IOException("read " + connection.socket().getInputStream().read());
        } catch (SocketTimeoutException open) {
            // That was the pause.
        }
    }
}
