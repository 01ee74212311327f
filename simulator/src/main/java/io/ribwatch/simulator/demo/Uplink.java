package io.ribwatch.simulator.demo;

import io.ribwatch.command.Failure;
import io.ribwatch.command.net.BmpLink;
import io.ribwatch.command.net.Endpoint;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.jspecify.annotations.Nullable;

/** A router's BMP connection. Nothing is queued: a slow collector holds the router up, and a new one gets a dump. */
final class Uplink implements AutoCloseable {
    private final SimulatedRouter router;
    private final Endpoint collector;
    private final InetAddress source;
    private volatile @Nullable BmpLink link;

    Uplink(SimulatedRouter router, Endpoint collector) {
        this.router = router;
        this.collector = collector;
        source = source(router, collector);
    }

    /** Linux has all of 127/8. Elsewhere the routers share the collector's address, and their names tell them apart. */
    static InetAddress source(SimulatedRouter router, Endpoint collector) {
        InetAddress shared = Endpoint.resolve(collector.host());
        if (!(shared instanceof java.net.Inet4Address)) {
            return shared;
        }
        InetAddress address = Endpoint.resolve("127.0.1." + router.number);
        try (Socket probe = new Socket()) {
            probe.bind(new InetSocketAddress(address, 0));
            return address;
        } catch (IOException e) {
            return shared;
        }
    }

    /** Connects and dumps, unless it is connected. Returns whether it is afterwards. */
    boolean connect() {
        if (link == null) {
            try {
                link = BmpLink.open(collector, source);
            } catch (Failure collectorIsAway) {
                return false;
            }
            router.attach(this::send);
        }
        return link != null;
    }

    private void send(byte[] message) {
        BmpLink current = link;
        if (current != null) {
            try {
                current.send(message, 0, message.length);
            } catch (Failure lost) {
                close();
            }
        }
    }

    @Override
    public void close() {
        BmpLink current = link;
        link = null;
        if (current != null) {
            try {
                current.close();
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
    }
}
