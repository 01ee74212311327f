package io.ribwatch.system.rpki;

import io.ribwatch.system.stack.Daemon;
import io.ribwatch.system.stack.Programs;
import io.ribwatch.testing.Needs;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real RTR cache on loopback. It reads its file at the start and on {@link #reload}. */
record StayRtr(Daemon daemon) implements AutoCloseable {
    static StayRtr serve(Path export, int port) throws IOException {
        Daemon daemon = Daemon.start(
                // Where it may, it goes before the other tests: its clients do not wait long for the global set.
                List.of(
                        "nice",
                        "-n",
                        "-10",
                        Needs.program("stayrtr"),
                        "-bind=127.0.0.1:" + port,
                        "-metrics.addr=",
                        "-checktime=false",
                        "-rtr.retry=1",
                        "-cache=" + export),
                Map.of(),
                export.resolveSibling("stayrtr.log"));
        boolean listens = false;
        try {
            daemon.await(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
            listens = true;
            return new StayRtr(daemon);
        } finally {
            if (!listens) {
                daemon.kill();
            }
        }
    }

    void reload() throws IOException, InterruptedException {
        Programs.signal(daemon.pid(), "HUP");
    }

    /** The kernel still accepts its connections, and nothing answers on them. */
    void hang() throws IOException, InterruptedException {
        Programs.signal(daemon.pid(), "STOP");
    }

    @Override
    public void close() {
        daemon.kill();
    }
}
